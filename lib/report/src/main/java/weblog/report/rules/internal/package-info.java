/** A rule for each kind of finding, and what they have in common. No part of the public API. */
package weblog.report.rules.internal;
