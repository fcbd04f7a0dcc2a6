/** The lab's log, and its five-column table. No part of the public API. */
package weblog.table.internal;
