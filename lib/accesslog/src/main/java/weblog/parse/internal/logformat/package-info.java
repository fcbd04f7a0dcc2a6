/** Compiles a format in Apache's or nginx's syntax to a scanner for its lines. */
package weblog.parse.internal.logformat;
