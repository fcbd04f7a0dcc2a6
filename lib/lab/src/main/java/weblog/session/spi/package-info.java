/** The kernel's Spark session. For our other modules; no part of the public API. */
package weblog.session.spi;
