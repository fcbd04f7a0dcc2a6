package example;

import java.io.Serializable;
import java.time.LocalDateTime;

/**
 * One request.
 *
 * @param time on the server's clock
 * @param endpoint the path with its query, or empty if the request was not HTTP
 * @param size of the response, in bytes
 */
record LogLine(String host, LocalDateTime time, String endpoint, int status, long size)
    implements Serializable {}
