/** What part 8 expects. */
package weblog.exercises.visits.internal;
