/** The lab's log, and its five-column table. For our other modules; no part of the public API. */
package weblog.table.spi;
