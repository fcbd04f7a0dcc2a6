package weblog.files.internal;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.fs.GlobFilter;
import org.slf4j.LoggerFactory;
import weblog.parse.internal.formats.LineParser;

/** The reader's options, checked. A null format, encoding or zone means none was given. */
public record ReadOptions(
    String logFormat,
    Mode mode,
    String encoding,
    int maxLineLength,
    ZoneId timeZone,
    boolean ignoreCorruptFiles,
    boolean ignoreMissingFiles,
    FileChoice files)
    implements Serializable {

  /** What becomes of a line that is no request. */
  public enum Mode {
    PERMISSIVE,
    DROPMALFORMED,
    FAILFAST
  }

  /** The options that say which files to read. Times are milliseconds since 1970. */
  public record FileChoice(
      String pathGlobFilter, boolean recursive, long modifiedAfter, long modifiedBefore)
      implements Serializable {}

  public static final String IGNORE_CORRUPT = "ignoreCorruptFiles";
  public static final String IGNORE_MISSING = "ignoreMissingFiles";

  private static final String LOG_FORMAT = "logFormat";
  private static final String MODE = "mode";
  private static final String ENCODING = "encoding";
  private static final String MAX_LINE_LENGTH = "maxLineLength";
  private static final String TIME_ZONE = "timeZone";
  private static final String PATH_GLOB_FILTER = "pathGlobFilter";
  private static final String RECURSIVE = "recursiveFileLookup";
  private static final String MODIFIED_AFTER = "modifiedAfter";
  private static final String MODIFIED_BEFORE = "modifiedBefore";
  private static final List<String> NAMES =
      List.of(
          LOG_FORMAT,
          MODE,
          ENCODING,
          MAX_LINE_LENGTH,
          TIME_ZONE,
          PATH_GLOB_FILTER,
          RECURSIVE,
          MODIFIED_AFTER,
          MODIFIED_BEFORE,
          IGNORE_CORRUPT,
          IGNORE_MISSING);

  /** Paths, Hadoop's settings, and what a catalog adds to the options of a table. */
  private static final String NOT_OURS =
      "(?i)paths?|fs\\..*|location|provider|owner|comment|external|table_type|collation|option\\..*|transient_lastDdlTime";

  private static final int DEFAULT_LINE_LENGTH = 1 << 20;
  private static final int LONGEST_LINE = 1 << 28;

  public static boolean accepts(String name) {
    return NAMES.stream().anyMatch(name::equalsIgnoreCase) || name.matches(NOT_OURS);
  }

  /** Reads options where there is no Spark session. */
  public static ReadOptions of(Map<String, String> given) {
    return of(given, ZoneOffset.UTC);
  }

  /**
   * Reads options whose names may have any case.
   *
   * @param sessionZone that of {@code modifiedAfter} and {@code modifiedBefore}, unless {@code
   *     timeZone} is given
   * @throws IllegalArgumentException naming the option at fault
   */
  public static ReadOptions of(Map<String, String> given, ZoneId sessionZone) {
    Map<String, String> options = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    options.putAll(given);
    for (String name : options.keySet()) {
      if (!accepts(name)) {
        throw new IllegalArgumentException(
            "accesslog has no option '" + name + "'. It has " + String.join(", ", NAMES));
      }
    }
    String logFormat = options.get(LOG_FORMAT);
    if (logFormat != null) {
      LineParser unused = new LineParser(logFormat);
    }
    ZoneId timeZone = zone(options.get(TIME_ZONE));
    ZoneId fileZone = timeZone == null ? sessionZone : timeZone;
    return new ReadOptions(
        logFormat,
        mode(options.getOrDefault(MODE, Mode.PERMISSIVE.name())),
        encoding(options.get(ENCODING)),
        lineLength(options.getOrDefault(MAX_LINE_LENGTH, String.valueOf(DEFAULT_LINE_LENGTH))),
        timeZone,
        flag(options, IGNORE_CORRUPT, false),
        flag(options, IGNORE_MISSING, false),
        new FileChoice(
            glob(options.get(PATH_GLOB_FILTER)),
            flag(options, RECURSIVE, true),
            millis(options, MODIFIED_AFTER, fileZone, Long.MIN_VALUE),
            millis(options, MODIFIED_BEFORE, fileZone, Long.MAX_VALUE)));
  }

  /** Names the file in a warning if the options say to ignore its fault, and else in an error. */
  void ignoreOrThrow(LogFile file, IOException fault) {
    boolean corrupt = fault instanceof CorruptFileException;
    // Java reports a local file that this user may not read as not found.
    boolean forbidden = LogFile.isLocal(file.path()) && LogFile.localFile(file.path()).exists();
    boolean missing = fault instanceof FileNotFoundException && !forbidden;
    if (!(corrupt && ignoreCorruptFiles) && !(missing && ignoreMissingFiles)) {
      throw LogFile.unreadable(file.name(), fault);
    }
    LoggerFactory.getLogger(ReadOptions.class)
        .warn("accesslog skips what is left of {}: {}", file.name(), fault.getMessage());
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

  private static boolean flag(Map<String, String> options, String name, boolean otherwise) {
    String value = options.getOrDefault(name, String.valueOf(otherwise));
    if (!value.matches("(?i)true|false")) {
      throw refused(name, value, "true or false");
    }
    return Boolean.parseBoolean(value);
  }

  private static ZoneId zone(String value) {
    try {
      return value == null ? null : ZoneId.of(value.strip(), ZoneId.SHORT_IDS);
    } catch (DateTimeException e) {
      throw refused(TIME_ZONE, value, "a zone such as Europe/Berlin or +05:30");
    }
  }

  /** Reads a time such as {@code 2024-03-05T10:00:00}, with or without an offset. */
  private static long millis(
      Map<String, String> options, String name, ZoneId zone, long otherwise) {
    String value = options.get(name);
    if (value == null) {
      return otherwise;
    }
    String time = value.strip().replace(' ', 'T');
    try {
      String whole = time.contains("T") ? time : time + "T00:00:00";
      return ZonedDateTime.parse(whole, DateTimeFormatter.ISO_DATE_TIME.withZone(zone))
          .toInstant()
          .toEpochMilli();
    } catch (DateTimeException e) {
      throw refused(name, value, "a time such as 2024-03-05T10:00:00");
    }
  }

  private static IllegalArgumentException refused(String name, String value, String wanted) {
    return new IllegalArgumentException(
        "Cannot use " + name + " '" + value + "': it must be " + wanted);
  }
}
