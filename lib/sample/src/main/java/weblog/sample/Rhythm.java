package weblog.sample;

import java.time.LocalDate;
import java.util.Random;

/** When visitors come in August 2025: by day, by weekday, never on one day, and in one rush. */
final class Rhythm {
  static final int DAYS = 31;
  static final int HOURS = DAYS * 24;

  private static final int[] BY_HOUR = {
    44, 37, 32, 29, 27, 28, 33, 48, 66, 79, 88, 96, 103, 104, 102, 105, 98, 82, 68, 61, 60, 58, 57,
    52
  };

  private final long[] cumulative = new long[HOURS];
  private final int[] stay = new int[DAYS];
  private final int rushDay;

  Rhythm(Random random) {
    int missingDay = 1 + random.nextInt(DAYS - 2);
    int rush = random.nextInt(DAYS);
    while (rush == missingDay || isWeekend(rush)) {
      rush = (rush + 1) % DAYS;
    }
    rushDay = rush;
    long sum = 0;
    for (int day = 0; day < DAYS; day++) {
      int level = (isWeekend(day) ? 54 : 94) + random.nextInt(13) + (day == rushDay ? 75 : 0);
      stay[day] = (isWeekend(day) ? 58 : 66) + random.nextInt(8);
      for (int hour = 0; hour < 24; hour++) {
        sum += day == missingDay ? 0 : (long) level * (BY_HOUR[hour] + random.nextInt(9));
        cumulative[day * 24 + hour] = sum;
      }
    }
  }

  /** Returns how many of all lines are logged by the end of an hour of the month. */
  long linesUpTo(int hour, long lines) {
    return lines * cumulative[hour] / cumulative[HOURS - 1];
  }

  /** Returns the chance, in percent, that a visitor opens one more page. */
  int stayPercent(int hour) {
    return stay[hour / 24];
  }

  boolean isRush(int hour) {
    return hour / 24 == rushDay;
  }

  /** Returns how busy an hour of the day is, where the afternoon is about 100. */
  static int usualTraffic(int hourOfDay) {
    return BY_HOUR[hourOfDay];
  }

  /** An hour below 0 is in July, which is as long as August. */
  static void appendTime(StringBuilder line, int hour, int second) {
    int hourOfMonth = Math.floorMod(hour, HOURS);
    twoDigits(line.append('['), hourOfMonth / 24 + 1);
    line.append(hour < 0 ? "/Jul/2025:" : "/Aug/2025:");
    twoDigits(line, hourOfMonth % 24).append(':');
    twoDigits(line, second / 60).append(':');
    twoDigits(line, second % 60).append(" -0400]");
  }

  private static StringBuilder twoDigits(StringBuilder line, int value) {
    return line.append(value / 10).append(value % 10);
  }

  static boolean isWeekend(int day) {
    return LocalDate.of(2025, 8, day + 1).getDayOfWeek().getValue() > 5;
  }
}
