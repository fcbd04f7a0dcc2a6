/** The kernel's Spark session and settings. No part of the public API. */
package weblog.session.internal;
