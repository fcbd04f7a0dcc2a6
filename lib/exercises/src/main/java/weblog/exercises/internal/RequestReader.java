package weblog.exercises.internal;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import weblog.spark.LogCursor;
import weblog.spark.LogSnapshot;
import weblog.table.spi.LabRules;

/** Steps through the requests of a log, by the rules of the lab's table. */
final class RequestReader implements AutoCloseable {
  /** Finding the path is the slowest step for a line, and most request lines come again. */
  static final int MOST_REMEMBERED = 50_000;

  private final Map<String, String> pathsByRequestLine = new HashMap<>();
  private final LogCursor line;
  private final UnaryOperator<String> shared;

  private RequestReader(LogSnapshot log, UnaryOperator<String> shared) {
    this.line = log.open();
    this.shared = shared;
  }

  /** For requests that are looked at and dropped. Its memory does not grow with the log. */
  static RequestReader passing(LogSnapshot log) {
    return new RequestReader(log, UnaryOperator.identity());
  }

  /** For requests that are kept. They share one copy of each host and path. */
  static RequestReader keeping(LogSnapshot log) {
    Map<String, String> copies = new HashMap<>();
    return new RequestReader(log, text -> copies.computeIfAbsent(text, same -> same));
  }

  /** Moves to the next request, and tells whether there was one. */
  boolean next() {
    while (line.next()) {
      if (line.error() == null) {
        return true;
      }
    }
    return false;
  }

  Request request() {
    LocalDateTime time = line.localTime();
    return new Request(
        shared.apply(LabRules.host(line)),
        path(),
        LabRules.status(line),
        time == null ? Request.NO_TIME : time.toEpochSecond(ZoneOffset.UTC));
  }

  private String path() {
    String requestLine = line.request();
    String path = pathsByRequestLine.get(requestLine);
    if (path == null) {
      path = shared.apply(LabRules.path(line));
      if (requestLine != null && pathsByRequestLine.size() < MOST_REMEMBERED) {
        pathsByRequestLine.put(requestLine, path);
      }
    }
    return path;
  }

  @Override
  public void close() {
    line.close();
  }
}
