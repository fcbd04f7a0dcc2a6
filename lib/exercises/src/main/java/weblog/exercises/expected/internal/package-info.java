/** What every part's answers are written with: a task, its slips, and the kinds of result. */
package weblog.exercises.expected.internal;
