/** Parses single log lines and times, with nothing of Spark. */
package weblog.parse;
