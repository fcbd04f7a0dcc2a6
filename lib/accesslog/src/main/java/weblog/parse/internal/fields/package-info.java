/** The fields of a request, such as the time or the client, and how each is read. */
package weblog.parse.internal.fields;
