/** The catalogue of formats, their scanners, and the parser that chooses among them. */
package weblog.parse.internal.formats;
