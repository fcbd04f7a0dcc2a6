/** Generates synthetic access logs from a seed. */
package weblog.sample;
