/** Findings about who comes, and what they take. No part of the public API. */
package weblog.report.traffic.internal;
