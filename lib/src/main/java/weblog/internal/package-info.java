/** What the make targets start, and the settings that they pass. No part of the public API. */
package weblog.internal;
