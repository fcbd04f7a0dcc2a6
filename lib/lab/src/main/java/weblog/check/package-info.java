/** The lab's checks, and the answers that they expect. */
package weblog.check;
