/** Masks and draws a report's values, and sends them to the notebook. No part of the public API. */
package weblog.report.internal;
