/** The byte scanners. No part of the public API: anything here may change in any release. */
package weblog.parse.internal;
