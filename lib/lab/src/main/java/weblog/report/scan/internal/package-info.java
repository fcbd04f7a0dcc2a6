/** Answers many grouped counts in one Spark job. No part of the public API. */
package weblog.report.scan.internal;
