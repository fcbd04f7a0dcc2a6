/** What the kernel does around a cell: progress bars, Stop, names for jobs, limits on output. */
package weblog.kernel.cell.internal;
