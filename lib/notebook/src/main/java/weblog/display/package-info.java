/** Tables, charts and help for a notebook's cells. Outside a kernel they print plain text. */
package weblog.display;
