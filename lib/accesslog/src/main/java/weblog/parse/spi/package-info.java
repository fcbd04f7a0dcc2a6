/** What the reader offers the project's other modules. No promise to users. */
package weblog.parse.spi;
