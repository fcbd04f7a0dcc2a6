/** The entry points of the notebooks. */
package weblog;
