package weblog.check;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import weblog.spark.LogCursor;
import weblog.spark.LogSnapshot;
import weblog.table.internal.LabRules;

/** The rows of the lab's table, read from the files in plain Java each time they are asked for. */
final class Requests {
  /** Spark's order of strings. Java's own differs from it for characters such as emoji. */
  static final Comparator<String> ALPHABETICAL =
      Comparator.comparing(text -> text.codePoints().toArray(), Arrays::compare);

  private static final DateTimeFormatter TO_THE_SECOND =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);

  /**
   * One row.
   *
   * @param time cut to the second, or null if the log's format has none
   */
  record Request(String host, String path, int status, LocalDateTime time) {}

  private final LogSnapshot log;
  private List<Visit> visits;

  Requests(LogSnapshot log) {
    this.log = log;
  }

  void forEach(Consumer<Request> action) {
    try (LogCursor line = log.open()) {
      while (line.next()) {
        if (line.error() == null) {
          LocalDateTime time = line.localTime();
          action.accept(
              new Request(
                  LabRules.host(line),
                  LabRules.path(line),
                  LabRules.status(line),
                  time == null ? null : time.truncatedTo(ChronoUnit.SECONDS)));
        }
      }
    }
  }

  /** As {@link #forEach}, but only for the requests that have a time. */
  void forEachDated(Consumer<Request> action) {
    forEach(
        request -> {
          if (request.time() != null) {
            action.accept(request);
          }
        });
  }

  /** Returns the visits, which are worked out once, as four exercises need them. */
  synchronized List<Visit> visits() {
    if (visits == null) {
      visits = Visit.allOf(this);
    }
    return visits;
  }

  /** Writes a time as {@link WantedColumns} gives a student's. */
  static String text(LocalDateTime time) {
    return TO_THE_SECOND.format(time);
  }
}
