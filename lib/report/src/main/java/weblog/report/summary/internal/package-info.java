/** The queries that sum a log up, for the tables and findings. No part of the public API. */
package weblog.report.summary.internal;
