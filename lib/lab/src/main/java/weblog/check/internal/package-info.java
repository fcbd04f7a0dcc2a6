/** The record of checks that a grader reads. */
package weblog.check.internal;
