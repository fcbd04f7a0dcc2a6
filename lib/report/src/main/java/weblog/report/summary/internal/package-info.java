/**
 * The Spark queries that sum a log up, for the tables and the findings. No part of the public API.
 */
package weblog.report.summary.internal;
