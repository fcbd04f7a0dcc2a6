/** What a kernel is told when it starts. For our other modules; no part of the public API. */
package weblog.settings.spi;
