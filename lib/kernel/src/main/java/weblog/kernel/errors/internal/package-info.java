/** Turns the error of a cell into a few lines, with a hint where its cause is sure. */
package weblog.kernel.errors.internal;
