/** The main classes that the make targets start. No part of the public API. */
package weblog.launch.internal;
