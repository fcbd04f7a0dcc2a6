/** What a lesson needs beyond the helper library. */
package weblog.lessons;
