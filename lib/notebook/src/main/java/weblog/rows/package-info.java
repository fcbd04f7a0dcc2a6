/** Copies a DataFrame's rows to the driver, and shows them as a table. */
package weblog.rows;
