/** The small jobs that the scripts need from Java. */
package weblog.commands.internal;
