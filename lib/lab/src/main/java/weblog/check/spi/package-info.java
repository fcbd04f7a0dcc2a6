/** How results are compared, and what an answer key implements. No part of the public API. */
package weblog.check.spi;
