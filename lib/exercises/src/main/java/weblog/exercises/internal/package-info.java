/**
 * The answer key. {@code LabAnswerKey} gathers a key for each part, such as {@code Part4Key}, whose
 * tasks are written with {@code Task}, {@code Table} and the log's {@code Requests} in plain Java.
 */
package weblog.exercises.internal;
