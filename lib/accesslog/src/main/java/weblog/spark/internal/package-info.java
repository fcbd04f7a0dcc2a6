/** The classes behind {@code format("accesslog")}. No part of the public API. */
package weblog.spark.internal;
