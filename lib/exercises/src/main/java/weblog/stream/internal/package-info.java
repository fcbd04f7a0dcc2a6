/** Cuts a log into pieces, and feeds them to a streaming query. May change in any release. */
package weblog.stream.internal;
