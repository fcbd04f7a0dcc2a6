/** Findings about requests that fail. No part of the public API. */
package weblog.report.failures.internal;
