package weblog.exercises.internal;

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
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import tech.tablesaw.columns.Column;
import tech.tablesaw.table.Relation;
import weblog.check.spi.AnswerKey;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;
import weblog.check.spi.PlainValues;
import weblog.check.spi.RowFaults;
import weblog.settings.spi.Settings;
import weblog.table.spi.LabLog;

/**
 * The expected results of an instructor's own exercises: what the solution gave on each log that it
 * was run on. The file has a line of JSON for each log and answer.
 */
final class RecordedResults {
  private static final int MAX_ROWS = 10_000;
  private static final ObjectMapper JSON = new ObjectMapper();

  private static LabLog fingerprinted;
  private static String fingerprint;

  /**
   * One line of the file.
   *
   * @param log the fingerprint of the log's lines
   * @param columns those of a DataFrame, or null for any other result
   * @param value what results are compared with, or null if a handout must not show it
   * @param original the result with its types, for follow-through marks, or null
   * @param seal stands in for a missing value. Up to release 0.3 there was none.
   */
  record Line(
      String log, String answer, List<String> columns, Object value, String original, Seal seal) {}

  private final MarkingRules rules;
  private final Path file;
  private final Supplier<String> logFingerprint;

  /** The file may be null or missing, and then holds nothing. */
  RecordedResults(MarkingRules rules, Path file, Supplier<String> logFingerprint) {
    this.rules = rules;
    this.file = file;
    this.logFingerprint = logFingerprint;
  }

  /**
   * Returns what is expected on the kernel's dataset. While solutions are recorded, that is all.
   */
  static Expected inUse(MarkingRules rules, String answer, boolean inOrder) {
    if (AnswerKey.isLocked()) {
      throw new IllegalStateException(AnswerKey.LOCKED);
    }
    String file = Settings.recordedResults();
    RecordedResults results =
        new RecordedResults(
            rules, file == null ? null : Path.of(file), RecordedResults::fingerprintInUse);
    return Settings.isRecording() ? results.recording(answer) : results.expecting(answer, inOrder);
  }

  /** Knows a log by its lines, wherever its files are and however they are packed. */
  private static synchronized String fingerprintInUse() {
    LabLog log = LabLog.current();
    if (!log.equals(fingerprinted)) {
      Dataset<Row> lines = log.lines().selectExpr("_metadata.line AS line");
      fingerprint = lines.selectExpr("count(*)", "sum(crc32(line))").first().mkString("-");
      fingerprinted = log;
    }
    return fingerprint;
  }

  /** Takes every result, and adds it to the file. */
  Expected recording(String answer) {
    return result -> {
      Object fetched =
          result instanceof Dataset<?> df ? df.toDF().takeAsList(MAX_ROWS + 1) : result;
      Object value = PlainValues.plain(fetched);
      if (value instanceof List<?> rows && rows.size() > MAX_ROWS) {
        return Fault.of("A result of over " + MAX_ROWS + " rows cannot be recorded.");
      }
      Object stored = storable(value instanceof List<?> rows ? PlainValues.bare(rows) : value);
      List<String> columns = result instanceof Dataset<?> df ? List.of(df.columns()) : null;
      String original =
          result instanceof Dataset<?> df
              ? Originals.ofRows(df.schema(), (List<?>) fetched)
              : Originals.of(result);
      append(
          new Line(
              logFingerprint.get(), answer, columns, stored, original, Seal.of(answer, stored)));
      return Optional.empty();
    };
  }

  private void append(Line line) {
    try {
      Files.writeString(
          file,
          JSON.writeValueAsString(line) + "\n",
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + file, e);
    }
  }

  Expected expecting(String answer, boolean inOrder) {
    return new Expected() {
      @Override
      public Optional<Fault> faultOf(Object result) {
        return find(answer)
            .map(line -> compare(result, line, inOrder))
            .orElse(Optional.of(Fault.CANNOT_TELL));
      }

      @Override
      public Object rightResult() {
        return Originals.read(
            find(answer)
                .map(Line::original)
                .orElseThrow(
                    () -> new IllegalStateException("No result is recorded for " + answer)));
      }
    };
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

  private Optional<Fault> compare(Object result, Line line, boolean inOrder) {
    if (line.value() == null && line.seal() != null) {
      return compareWithSeal(result, line, inOrder);
    }
    Object wanted = PlainValues.plain(line.value());
    if (wanted instanceof String && (result instanceof Relation || result instanceof Column<?>)) {
      // Up to release 0.3, a Tablesaw table or column was recorded as its text.
      return Expected.value(wanted).faultOf(result.toString());
    }
    if (!(wanted instanceof List<?> wantedRows)) {
      return Expected.value(wanted)
          .faultOf(result instanceof Dataset<?> ? result : storable(PlainValues.plain(result)));
    }
    List<String> names = line.columns();
    if (names == null) {
      names = result instanceof Dataset<?> df ? List.of(df.columns()) : List.of();
    }
    Object table = result instanceof Dataset<?> ? result : listed(result);
    return rules
        .columns(names)
        .judge(table, wantedRows.size(), rows -> compareRows(rows, wantedRows, inOrder));
  }

  private Optional<Fault> compareWithSeal(Object result, Line line, boolean inOrder) {
    Function<Object, Optional<Fault>> rule =
        value -> line.seal().faultOf(Seal.of(line.answer(), storable(value)), inOrder);
    if (result instanceof Dataset<?> df) {
      List<String> names = line.columns() == null ? List.of(df.columns()) : line.columns();
      return rules.columns(names).judge(df, MAX_ROWS, rule::apply);
    }
    return rule.apply(PlainValues.plain(result));
  }

  /** A set or a map is stored as a sorted list. */
  private static Object listed(Object result) {
    Object value = PlainValues.plain(result);
    return value instanceof List<?> ? value : storable(value);
  }

  private static Optional<Fault> compareRows(List<?> got, List<?> wanted, boolean inOrder) {
    List<?> rows = (List<?>) storable(PlainValues.bare(got));
    boolean sameRows =
        rows.size() == wanted.size() && PlainValues.without(sorted(rows), sorted(wanted)).isEmpty();
    return sameRows && !inOrder ? Optional.empty() : RowFaults.ofSequence("rows", rows, wanted);
  }

  /** Turns a plain value into one that JSON keeps as it is. Dates and times become their text. */
  private static Object storable(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(RecordedResults::storable).toList();
    } else if (value instanceof Collection<?> set) {
      return sorted((List<?>) storable(new ArrayList<>(set)));
    } else if (value instanceof Map<?, ?> map) {
      return storable(PlainValues.plain(map.entrySet()));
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
