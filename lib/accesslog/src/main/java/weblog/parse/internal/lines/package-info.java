/** Cuts a stream into lines, and finds the wrappers of containers and syslog around them. */
package weblog.parse.internal.lines;
