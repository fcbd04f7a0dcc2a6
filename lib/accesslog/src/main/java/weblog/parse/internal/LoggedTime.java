package weblog.parse.internal;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.Year;
import java.time.ZoneOffset;

/** A logged time, read whole or put together from parts. Without an offset it is in UTC. */
public final class LoggedTime {
  private static final long MICROS = 1_000_000;
  private static final long DAY_SECONDS = 86_400;
  private static final int MAX_OFFSET_SECONDS = 18 * 3600;
  private static final long YEAR_10000_MICROS = 253_402_300_800L * MICROS;
  private static final String MONTHS = "janfebmaraprmayjunjulaugsepoctnovdec";

  /** The length of {@code 01/Aug/1995:00:00:01 -0400}. */
  static final int COMMON_LENGTH = 26;

  int year;
  int month;
  int day;
  int hour;
  int minute;
  int second;
  int micros;
  int offsetSeconds;

  private boolean set;
  private long localMicros;

  // Neighbouring lines mostly share their date and offset, so the last ones are remembered.
  private boolean remembered;
  private long dateHead;
  private long dateTail;
  private long offsetWord;
  private long dateSeconds;
  private int dateOffset;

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
    year = month = day = hour = minute = second = micros = offsetSeconds = 0;
  }

  /** Reads a time in the common log format or ISO 8601. Returns whether it is a real one. */
  public boolean read(byte[] b, int from, int to) {
    boolean common = to - from == COMMON_LENGTH && b[from + 11] == ':' && b[from + 20] == ' ';
    if (common && readOnSameDate(b, from)) {
      return true;
    }
    clear();
    int dateEnd = to - from > 4 && b[from + 4] == '-' ? isoDate(b, from, to) : date(b, from, to);
    if (dateEnd < 0 || dateEnd >= to || ":T ".indexOf(b[dateEnd]) < 0) {
      return false;
    }
    int timeEnd = timeOfDay(b, dateEnd + 1, to);
    if (timeEnd < 0 || !readOffset(b, Bytes.skipBlanks(b, timeEnd, to), to) || !assemble()) {
      return false;
    }
    if (common) {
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
    set = true;
    return true;
  }

  /** Reads {@code 01/Aug/1995}, and returns its end or -1. */
  private int date(byte[] b, int from, int to) {
    int slash = Bytes.skipDigits(b, from, Math.min(to, from + 2));
    if (to - slash < 9 || b[slash] != '/' || b[slash + 4] != '/') {
      return -1;
    }
    day = (int) Bytes.number(b, from, slash);
    month = monthNumber(b, slash + 1);
    year = (int) Bytes.number(b, slash + 5, slash + 9);
    return slash + 9;
  }

  /** Reads {@code 1995-08-01}, and returns its end or -1. */
  int isoDate(byte[] b, int from, int to) {
    if (to - from < 10 || b[from + 4] != '-' || b[from + 7] != '-') {
      return -1;
    }
    year = (int) Bytes.number(b, from, from + 4);
    month = twoDigits(b, from + 5);
    day = twoDigits(b, from + 8);
    return from + 10;
  }

  /** Reads {@code 00:00:01} with an optional fraction, and returns its end or -1. */
  int timeOfDay(byte[] b, int from, int to) {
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

  void readFraction(byte[] b, int from, int to) {
    micros = 0;
    for (int i = from; i < from + 6; i++) {
      micros = micros * 10 + (i < to ? b[i] - '0' : 0);
    }
  }

  /** Reads {@code -0400}, {@code -04:00}, {@code Z}, {@code UTC}, {@code GMT} or nothing. */
  boolean readOffset(byte[] b, int from, int to) {
    int length = to - from;
    if (length < 5) {
      String name = Bytes.string(b, from, to);
      return length == 0 || name.equals("Z") || name.equals("UTC") || name.equals("GMT");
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
    set = true;
    return true;
  }

  /** Makes the time from its parts. Returns whether they are a real one. */
  boolean assemble() {
    set =
        year > 0
            && month >= 1
            && month <= 12
            && day >= 1
            && day <= Month.of(month).length(Year.isLeap(year))
            && isTimeOfDay();
    if (set) {
      long seconds = LocalDate.of(year, month, day).toEpochDay() * DAY_SECONDS + secondOfDay();
      localMicros = seconds * MICROS + micros;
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
  static int monthNumber(byte[] b, int at) {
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
