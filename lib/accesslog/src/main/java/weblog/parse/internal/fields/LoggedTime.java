package weblog.parse.internal.fields;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import weblog.parse.internal.bytes.Bytes;

/**
 * A logged time, read whole or put together from parts. Without an offset it is in UTC, unless
 * {@link #assumeZone} says otherwise.
 */
public final class LoggedTime {
  private static final long MICROS = 1_000_000;
  private static final long DAY_SECONDS = 86_400;
  private static final int MAX_OFFSET_SECONDS = 18 * 3600;
  private static final long YEAR_10000_MICROS = 253_402_300_800L * MICROS;
  private static final String MONTHS = "janfebmaraprmayjunjulaugsepoctnovdec";

  /** The length of {@code 01/Aug/1995:00:00:01 -0400}. */
  public static final int COMMON_LENGTH = 26;

  /** No time that is understood is longer. */
  public static final int MAX_LENGTH = 48;

  public int year;
  public int month;
  public int day;
  public int hour;
  public int minute;
  public int second;
  int micros;
  int offsetSeconds;

  private boolean set;
  private boolean hasOffset;
  private long localMicros;

  // Neighbouring lines mostly share their date and offset, so the last ones are remembered.
  private boolean remembered;
  private long dateHead;
  private long dateTail;
  private long offsetWord;
  private long dateSeconds;
  private int dateOffset;

  /** The last date that was put together, as in 20240305, and its day since 1970. */
  private int assembledDate = -1;

  private long assembledDay;

  public boolean isSet() {
    return set;
  }

  /** Returns the wall-clock time, counted from 1970 as if it were UTC. */
  public long localMicros() {
    return localMicros;
  }

  public long epochMicros() {
    return localMicros - offsetSeconds * MICROS;
  }

  public LocalDateTime local() {
    return LocalDateTime.ofEpochSecond(
        Math.floorDiv(localMicros, MICROS),
        (int) Math.floorMod(localMicros, MICROS) * 1000,
        ZoneOffset.UTC);
  }

  public ZoneOffset offset() {
    return ZoneOffset.ofTotalSeconds(offsetSeconds);
  }

  void clear() {
    set = false;
    hasOffset = false;
    year = month = day = hour = minute = second = micros = offsetSeconds = 0;
  }

  /** Says that the format's times are in UTC, though it writes no offset. */
  public void markUtc() {
    hasOffset = true;
  }

  /** Puts a time that has no offset in a zone. An hour that occurs twice counts as its first. */
  public void assumeZone(ZoneId zone) {
    if (set && !hasOffset) {
      offsetSeconds = zone.getRules().getOffset(local()).getTotalSeconds();
    }
  }

  /**
   * Reads a time such as these, and returns whether it is a real one.
   *
   * <pre>
   * 05/Mar/2024:10:00:00 +0000
   * 2024-03-05T10:00:00.123Z
   * 2024/03/05 10:00:00
   * Tue, 05 Mar 2024 10:00:00 GMT
   * </pre>
   */
  public boolean read(byte[] b, int from, int to) {
    boolean common = to - from == COMMON_LENGTH && b[from + 11] == ':' && b[from + 20] == ' ';
    if (common && readOnSameDate(b, from)) {
      return true;
    }
    clear();
    if (to - from > 2 && b[from] == '[' && b[to - 1] == ']' && b[from + 1] != '[') {
      return read(b, from + 1, to - 1);
    }
    int dateEnd = anyDate(b, from, to);
    if (dateEnd < 0 || dateEnd >= to || ":T ".indexOf(b[dateEnd]) < 0) {
      return false;
    }
    int timeEnd = timeOfDay(b, dateEnd + 1, to);
    if (timeEnd < 0 || !readOffset(b, Bytes.skipBlanks(b, timeEnd, to), to) || !assemble()) {
      return false;
    }
    if (common && b[from + 2] == '/' && hasOffset) {
      remembered = true;
      dateHead = Bytes.word(b, from);
      dateTail = Bytes.word(b, from + 4);
      offsetWord = Bytes.word(b, from + 18) >>> 16;
      dateSeconds = LocalDate.of(year, month, day).toEpochDay() * DAY_SECONDS;
      dateOffset = offsetSeconds;
    }
    return true;
  }

  private boolean readOnSameDate(byte[] b, int at) {
    if (!remembered
        || Bytes.word(b, at) != dateHead
        || Bytes.word(b, at + 4) != dateTail
        || Bytes.word(b, at + 18) >>> 16 != offsetWord
        || timeOfDay(b, at + 12, at + 20) < 0
        || !isTimeOfDay()) {
      return false;
    }
    localMicros = (dateSeconds + secondOfDay()) * MICROS;
    offsetSeconds = dateOffset;
    hasOffset = true;
    set = true;
    return true;
  }

  /** Reads a date of any form, and returns its end or -1. */
  private int anyDate(byte[] b, int from, int to) {
    if (Bytes.skipDigits(b, from, to) == from + 4) {
      return isoDate(b, from, to);
    }
    boolean weekday = Bytes.startsWith(b, from + 3, to, ", ");
    return date(b, weekday ? from + "Tue, ".length() : from, to);
  }

  /** Reads {@code 01/Aug/1995} or {@code 01 Aug 1995}, and returns its end or -1. */
  private int date(byte[] b, int from, int to) {
    int slash = Bytes.skipDigits(b, from, Math.min(to, from + 2));
    if (to - slash < 9 || "/ -".indexOf(b[slash]) < 0 || b[slash + 4] != b[slash]) {
      return -1;
    }
    day = (int) Bytes.number(b, from, slash);
    month = monthNumber(b, slash + 1);
    year = (int) Bytes.number(b, slash + 5, slash + 9);
    return slash + 9;
  }

  /** Reads {@code 1995-08-01} or {@code 1995/08/01}, and returns its end or -1. */
  public int isoDate(byte[] b, int from, int to) {
    if (to - from < 10
        || (b[from + 4] != '-' && b[from + 4] != '/')
        || b[from + 7] != b[from + 4]) {
      return -1;
    }
    year = (int) Bytes.number(b, from, from + 4);
    month = twoDigits(b, from + 5);
    day = twoDigits(b, from + 8);
    return from + 10;
  }

  /** Reads {@code 00:00:01} with an optional fraction, and returns its end or -1. */
  public int timeOfDay(byte[] b, int from, int to) {
    if (to - from < 8 || b[from + 2] != ':' || b[from + 5] != ':') {
      return -1;
    }
    hour = twoDigits(b, from);
    minute = twoDigits(b, from + 3);
    second = twoDigits(b, from + 6);
    int end = from + 8;
    if (end < to && (b[end] == '.' || b[end] == ',')) {
      int digits = end + 1;
      end = Bytes.skipDigits(b, digits, to);
      readFraction(b, digits, end);
    }
    return end;
  }

  public void readFraction(byte[] b, int from, int to) {
    micros = 0;
    for (int i = from; i < from + 6; i++) {
      micros = micros * 10 + (i < to ? b[i] - '0' : 0);
    }
  }

  /** Reads {@code -0400}, {@code -04:00}, {@code Z}, {@code UTC}, {@code GMT} or nothing. */
  public boolean readOffset(byte[] b, int from, int to) {
    int length = to - from;
    hasOffset = length > 0;
    if (length == 0 || (length == 1 && b[from] == 'Z')) {
      return true;
    }
    if (length < 5) {
      String name = Bytes.string(b, from, to);
      return name.equals("UTC") || name.equals("GMT");
    }
    if ((b[from] != '+' && b[from] != '-') || length != (b[from + 3] == ':' ? 6 : 5)) {
      return false;
    }
    int hours = twoDigits(b, from + 1);
    int minutes = twoDigits(b, to - 2);
    offsetSeconds = (hours * 3600 + minutes * 60) * (b[from] == '-' ? -1 : 1);
    return hours >= 0
        && minutes >= 0
        && minutes < 60
        && Math.abs(offsetSeconds) <= MAX_OFFSET_SECONDS;
  }

  /** Reads a count since 1970, in a unit of so many microseconds, with an optional fraction. */
  boolean readEpoch(byte[] b, int from, int to, long unit) {
    int dot = Bytes.find(b, from, to, '.');
    long whole = Bytes.number(b, from, dot);
    int fraction = Math.min(dot + 1, to);
    if (whole < 0 || whole >= YEAR_10000_MICROS / unit || Bytes.skipDigits(b, fraction, to) < to) {
      return false;
    }
    readFraction(b, fraction, to);
    localMicros = whole * unit + micros * unit / MICROS;
    offsetSeconds = 0;
    hasOffset = true;
    set = true;
    return true;
  }

  /** Reads a count since 1970 whose digits show its unit, as they do from 1973 to 2286. */
  public boolean readAnyEpoch(byte[] b, int from, int to) {
    int digits = Bytes.skipDigits(b, from, to) - from;
    return switch (digits) {
      case 9, 10 -> readEpoch(b, from, to, MICROS);
      case 12, 13 -> readEpoch(b, from, to, 1000);
      case 15, 16 -> readEpoch(b, from, to, 1);
      case 18, 19 -> from + digits == to && readEpoch(b, from, to - 3, 1);
      default -> false;
    };
  }

  /** Ends a time that a format gives in several fields. Returns whether it is a real one. */
  public boolean completeFromParts() {
    if (!set) {
      return assemble();
    }
    // A fraction that follows whole seconds, as in %{sec}t.%{msec_frac}t.
    if (localMicros % MICROS == 0) {
      localMicros += micros;
    }
    return true;
  }

  /** Makes the time from its parts. Returns whether they are a real one. */
  public boolean assemble() {
    set =
        year > 0
            && month >= 1
            && month <= 12
            && day >= 1
            && day <= Month.of(month).length(Year.isLeap(year))
            && isTimeOfDay();
    if (set) {
      int date = year * 10_000 + month * 100 + day;
      if (date != assembledDate) {
        assembledDate = date;
        assembledDay = LocalDate.of(year, month, day).toEpochDay();
      }
      localMicros = (assembledDay * DAY_SECONDS + secondOfDay()) * MICROS + micros;
    }
    return set;
  }

  private boolean isTimeOfDay() {
    return (hour | minute | second) >= 0 && hour < 24 && minute < 60 && second <= 60;
  }

  /** A leap second counts as the second before it, so it stays in its day. */
  private int secondOfDay() {
    return hour * 3600 + minute * 60 + Math.min(second, 59);
  }

  /** Returns 1 to 12 for the three letters of an English month, and otherwise 0. */
  public static int monthNumber(byte[] b, int at) {
    for (int m = 0; m < MONTHS.length(); m += 3) {
      if ((b[at] | 0x20) == MONTHS.charAt(m)
          && (b[at + 1] | 0x20) == MONTHS.charAt(m + 1)
          && (b[at + 2] | 0x20) == MONTHS.charAt(m + 2)) {
        return m / 3 + 1;
      }
    }
    return 0;
  }

  private static int twoDigits(byte[] b, int at) {
    return Bytes.isDigit(b[at]) && Bytes.isDigit(b[at + 1])
        ? (b[at] - '0') * 10 + b[at + 1] - '0'
        : -1;
  }
}
