/** The queries, charts and findings that the report notebook is written with. */
package weblog.report;
