/** The lab's table in plain Java, from which the expected answers are worked out without Spark. */
package weblog.exercises.requests.internal;
