/** Rendering, and the link to the kernel. No part of the public API. */
package weblog.display.internal;
