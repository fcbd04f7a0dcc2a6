/** What the marker, in {@code scripts/weblog_lab/grading/marking}, asks of JShell. */
package weblog.kernel.grading.internal;
