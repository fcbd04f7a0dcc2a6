/** Runs a query, measures its stages, and draws them. No part of the public API. */
package weblog.display.plan.internal;
