/** Uses the time in which a person reads, so that their first cells run as fast as later ones. */
package weblog.kernel.warmup.internal;
