/** Findings about the log itself, where its figures would mislead. No part of the public API. */
package weblog.report.caveats.internal;
