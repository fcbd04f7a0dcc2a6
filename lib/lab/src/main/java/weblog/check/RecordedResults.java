package weblog.check;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import weblog.check.Expectation.Difference;

/**
 * The expected results of an instructor's own exercises: what the solution gave on each log that it
 * was run on. The file has a line of JSON for each log and answer.
 */
final class RecordedResults {
  /** The outcome on a log for which nothing is recorded. It is neither a pass nor a failure. */
  static final Difference CANNOT_TELL =
      new Difference("Cannot tell: this exercise has no recorded result for this log.", "");

  private static final int MAX_ROWS = 10_000;
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * One line of the file.
   *
   * @param log the fingerprint of the log's lines
   * @param columns those of a DataFrame, or null for any other result
   */
  record Line(String log, String answer, List<String> columns, Object value) {}

  private final Path file;
  private final Supplier<String> logFingerprint;

  /** The file may be null or missing, and then holds nothing. */
  RecordedResults(Path file, Supplier<String> logFingerprint) {
    this.file = file;
    this.logFingerprint = logFingerprint;
  }

  /** Returns an expectation that every result meets, and that adds the result to the file. */
  Expectation recording(String answer) {
    return actual -> {
      Result table = Result.of(actual, null, MAX_ROWS);
      if (table != null && table.count() > MAX_ROWS) {
        return Difference.of("A result of over " + MAX_ROWS + " rows cannot be recorded.", "");
      }
      Line line =
          new Line(
              logFingerprint.get(),
              answer,
              table == null ? null : table.columns(),
              storable(table == null ? Values.plain(actual) : table.values()));
      try {
        Files.writeString(
            file,
            JSON.writeValueAsString(line) + "\n",
            StandardOpenOption.CREATE,
            StandardOpenOption.APPEND);
      } catch (IOException e) {
        throw new UncheckedIOException("Cannot write " + file, e);
      }
      return Optional.empty();
    };
  }

  Expectation expecting(String answer, boolean inOrder) {
    return actual ->
        find(answer).map(line -> compare(actual, line, inOrder)).orElse(Optional.of(CANNOT_TELL));
  }

  private Optional<Line> find(String answer) {
    if (file == null || !Files.exists(file)) {
      return Optional.empty();
    }
    try {
      for (String text : Files.readAllLines(file)) {
        Line line = JSON.readValue(text, Line.class);
        if (line.answer().equals(answer) && line.log().equals(logFingerprint.get())) {
          return Optional.of(line);
        }
      }
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read the recorded results in " + file, e);
    }
  }

  private static Optional<Difference> compare(Object actual, Line line, boolean inOrder) {
    Object wanted = Values.plain(line.value());
    Expectation expectation = Expectations.value(wanted);
    if (!(wanted instanceof List<?> wantedRows)) {
      return expectation.compare(
          actual instanceof Dataset<?> ? actual : storable(Values.plain(actual)));
    }
    Result table = Result.of(actual, line.columns(), wantedRows.size());
    if (table == null) {
      return expectation.compare(storable(Values.plain(actual)));
    }
    boolean bothHaveColumns = line.columns() != null && table.columns() != null;
    if (bothHaveColumns && line.columns().size() != table.columns().size()) {
      return Difference.of(
          "The columns are " + table.columns() + ", not " + line.columns() + ".", "");
    }
    if (table.count() > table.rows().size()) {
      return Difference.of(
          "There are too many rows.",
          "Expected " + wantedRows.size() + ", got " + table.count() + ".");
    }
    List<?> rows = (List<?>) storable(table.values());
    boolean sameRows =
        rows.size() == wantedRows.size()
            && Values.without(sorted(rows), sorted(wantedRows)).isEmpty();
    return sameRows && !inOrder ? Optional.empty() : expectation.compare(rows);
  }

  /** Turns a plain value into one that JSON keeps as it is. Dates and times become their text. */
  private static Object storable(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(RecordedResults::storable).toList();
    } else if (value instanceof Collection<?> set) {
      return sorted((List<?>) storable(new ArrayList<>(set)));
    } else if (value instanceof Map<?, ?> map) {
      return storable(Values.plain(map.entrySet()));
    } else if (value instanceof Double number && Double.isFinite(number)) {
      return value;
    } else if (value == null || value instanceof Long || value instanceof Boolean) {
      return value;
    }
    String text = value.toString();
    if (text.startsWith(value.getClass().getName() + "@")) {
      throw new IllegalArgumentException(
          "An object without toString() cannot be compared with a recorded result. Use a record,"
              + " a Row or a list.");
    }
    return text;
  }

  private static List<?> sorted(List<?> rows) {
    return rows.stream().sorted(Comparator.comparing(row -> Objects.toString(row))).toList();
  }
}
