/**
 * Says what a query is planned to do, and draws how it ran. No other package knows the classes of
 * Spark's plans, which may change with Spark.
 */
package weblog.plan.spi;
