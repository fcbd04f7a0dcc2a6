/** Escapes text for HTML. */
package weblog.html;
