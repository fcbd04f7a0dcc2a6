/** The kernel's Spark session and settings. For our other modules; no part of the public API. */
package weblog.session.spi;
