/**
 * The {@code accesslog} data source and Spark functions for logs. The source needs no class of this
 * package: it is {@code spark.read().format("accesslog").load(path)}.
 */
package weblog.spark;
