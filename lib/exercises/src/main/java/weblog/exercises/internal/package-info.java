/** The answer key, as the helper library finds it. */
package weblog.exercises.internal;
