/** Searches, views and decodes bytes, JSON included. It knows nothing of logs. */
package weblog.parse.internal.bytes;
