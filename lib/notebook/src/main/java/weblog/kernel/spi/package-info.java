/** Where lib/notebook and lib/kernel meet. No part of the public API. */
package weblog.kernel.spi;
