/** What all kinds of finding have in common. No part of the public API. */
package weblog.report.rules.internal;
