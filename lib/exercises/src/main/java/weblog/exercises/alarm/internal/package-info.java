/** What part 10 expects of a stream, worked out from the replay's lines without Spark. */
package weblog.exercises.alarm.internal;
