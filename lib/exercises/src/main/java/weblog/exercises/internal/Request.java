package weblog.exercises.internal;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import weblog.check.spi.PlainValues;

/**
 * A row of the lab's table.
 *
 * @param second its time, cut to the second and counted from 1970, or {@link #NO_TIME}
 */
record Request(String host, String path, int status, long second) {
  static final long NO_TIME = Long.MIN_VALUE;

  static final long HOUR = 60 * 60;
  static final long DAY = 24 * HOUR;

  /** Spark's order of strings. Java's own differs from it for characters such as emoji. */
  static final Comparator<String> ALPHABETICAL =
      Comparator.comparing(text -> text.codePoints().toArray(), Arrays::compare);

  private static final DateTimeFormatter TO_THE_SECOND =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);

  /** Writes a time as the checks write a student's: {@code 2025-08-01 14:05:00}. */
  static String text(long second) {
    return TO_THE_SECOND.format(LocalDateTime.ofEpochSecond(second, 0, ZoneOffset.UTC));
  }

  boolean hasTime() {
    return second != NO_TIME;
  }

  /** Returns the date, or null without a time. So do {@link #day} and {@link #hour}. */
  LocalDate date() {
    return hasTime() ? LocalDate.ofEpochDay(Math.floorDiv(second, DAY)) : null;
  }

  Integer day() {
    return hasTime() ? Integer.valueOf(date().getDayOfMonth()) : null;
  }

  Integer hour() {
    return hasTime() ? Integer.valueOf((int) (Math.floorMod(second, DAY) / HOUR)) : null;
  }

  /** Returns the second at which its hour began, such as that of 14:00:00 on its date. */
  long clockHour() {
    return second - Math.floorMod(second, HOUR);
  }

  /**
   * Gives {@code /shop/} for {@code /shop/cart}, and {@code /} for {@code /a?b/} or {@code //a}.
   */
  String section() {
    int end = path.indexOf('/', 1);
    boolean inFolder = path.startsWith("/") && end > 1 && path.lastIndexOf('?', end) < 0;
    return inFolder ? path.substring(0, end + 1) : "/";
  }

  /** Writes it for a message. */
  String shown() {
    return PlainValues.show(Arrays.asList(host, path, status, hasTime() ? text(second) : null));
  }
}
