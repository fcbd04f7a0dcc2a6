/** Brings the classes and variables of cells to a cluster's executors. Start at CellClasses. */
package weblog.kernel.cluster.internal;
