/** What the report needs beside its queries. No part of the public API. */
package weblog.report.internal;
