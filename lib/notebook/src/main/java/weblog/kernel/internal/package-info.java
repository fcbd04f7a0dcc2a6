/** What a kernel does around a cell: progress bars, hints for errors, and limits on output. */
package weblog.kernel.internal;
