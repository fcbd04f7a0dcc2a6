/** What part 7 expects, of rows and of plans. */
package weblog.exercises.tuning.internal;
