/** What part 9 expects. */
package weblog.exercises.incident.internal;
