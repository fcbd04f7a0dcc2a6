/** A log as a stream, which arrives in the same pieces on every run. */
package weblog.stream;
