/** Finds and opens log files through Hadoop, with nothing of Spark. No part of the public API. */
package weblog.files.internal;
