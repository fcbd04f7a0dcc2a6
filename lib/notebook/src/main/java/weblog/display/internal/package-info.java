/** Draws charts. No part of the public API. */
package weblog.display.internal;
