/** What an instructor's own exercises expect. */
package weblog.exercises.recorded.internal;
