/** What parts 1 to 6 expect. */
package weblog.exercises.classic.internal;
