/** Feeds pieces of text to a streaming query. May change in any release. */
package weblog.stream.internal;
