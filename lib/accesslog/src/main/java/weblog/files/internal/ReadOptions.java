package weblog.files.internal;

import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.fs.GlobFilter;
import weblog.parse.internal.LineParser;

/** The reader's options, checked. A null format, encoding or filter means none was given. */
public record ReadOptions(
    String logFormat,
    Mode mode,
    String encoding,
    int maxLineLength,
    String pathGlobFilter,
    boolean recursiveFileLookup)
    implements Serializable {

  /** What becomes of a line that is no request. */
  public enum Mode {
    PERMISSIVE,
    DROPMALFORMED,
    FAILFAST
  }

  private static final String LOG_FORMAT = "logFormat";
  private static final String MODE = "mode";
  private static final String ENCODING = "encoding";
  private static final String MAX_LINE_LENGTH = "maxLineLength";
  private static final String PATH_GLOB_FILTER = "pathGlobFilter";
  private static final String RECURSIVE = "recursiveFileLookup";
  private static final List<String> NAMES =
      List.of(LOG_FORMAT, MODE, ENCODING, MAX_LINE_LENGTH, PATH_GLOB_FILTER, RECURSIVE);

  /** Paths, Hadoop's settings, and what a catalog adds to the options of a table. */
  private static final String NOT_OURS =
      "(?i)paths?|fs\\..*|location|provider|owner|comment|external|table_type|collation|option\\..*|transient_lastDdlTime";

  private static final int DEFAULT_LINE_LENGTH = 1 << 20;
  private static final int LONGEST_LINE = 1 << 28;

  /**
   * Reads options whose names may have any case.
   *
   * @throws IllegalArgumentException naming the option at fault
   */
  public static ReadOptions of(Map<String, String> given) {
    Map<String, String> options = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    options.putAll(given);
    for (String name : options.keySet()) {
      if (NAMES.stream().noneMatch(name::equalsIgnoreCase) && !name.matches(NOT_OURS)) {
        throw new IllegalArgumentException(
            "accesslog has no option '" + name + "'. It has " + String.join(", ", NAMES));
      }
    }
    String logFormat = options.get(LOG_FORMAT);
    LineParser unused = new LineParser(logFormat);
    return new ReadOptions(
        logFormat,
        mode(options.getOrDefault(MODE, Mode.PERMISSIVE.name())),
        encoding(options.get(ENCODING)),
        lineLength(options.getOrDefault(MAX_LINE_LENGTH, String.valueOf(DEFAULT_LINE_LENGTH))),
        glob(options.get(PATH_GLOB_FILTER)),
        recursive(options.getOrDefault(RECURSIVE, "true")));
  }

  private static Mode mode(String value) {
    try {
      return Mode.valueOf(value.strip().toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw refused(MODE, value, "PERMISSIVE, DROPMALFORMED or FAILFAST");
    }
  }

  private static String encoding(String value) {
    try {
      return value == null ? null : Charset.forName(value.strip()).name();
    } catch (IllegalArgumentException e) {
      throw refused(ENCODING, value, "a character set such as UTF-8, windows-1251 or UTF-16LE");
    }
  }

  private static int lineLength(String value) {
    int length = value.strip().matches("\\d{1,9}") ? Integer.parseInt(value.strip()) : 0;
    if (length < 1 || length > LONGEST_LINE) {
      throw refused(MAX_LINE_LENGTH, value, "a number of bytes from 1 to " + LONGEST_LINE);
    }
    return length;
  }

  private static String glob(String value) {
    try {
      GlobFilter unused = new GlobFilter(value == null ? "*" : value);
      return value;
    } catch (IOException e) {
      throw refused(PATH_GLOB_FILTER, value, "a glob such as access.log*");
    }
  }

  private static boolean recursive(String value) {
    if (!value.matches("(?i)true|false")) {
      throw refused(RECURSIVE, value, "true or false");
    }
    return Boolean.parseBoolean(value);
  }

  private static IllegalArgumentException refused(String name, String value, String wanted) {
    return new IllegalArgumentException(
        "Cannot use " + name + " '" + value + "': it must be " + wanted);
  }
}
