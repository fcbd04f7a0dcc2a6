package weblog.sample;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;

/**
 * What happens in the story's month, as the seed chooses it. No two events share a day. Days count
 * from 0, and times are seconds since the month began.
 */
final class Plot {
  static final int MINUTE = 60;
  static final int HOUR = 60 * MINUTE;
  static final int DAY = 24 * HOUR;
  static final int MONTH = Rhythm.DAYS * DAY;

  private static final LocalDateTime MONTH_START = LocalDate.of(2025, 8, 1).atStartOfDay();
  private static final int LINES_PER_HOST = 13;

  /** From the first request of an event to its last, both included. */
  record Period(int start, int end) {
    boolean contains(int second) {
      return start <= second && second <= end;
    }
  }

  final Pages pages;
  final Period broken;
  final int rushDay;
  final String outageSection;
  final Period outage;
  final String scannerHost;
  final Period scan;
  final int scannedPaths;
  final String robotHost;
  final int robotHour;

  private final Random random;
  private final List<Integer> takenDays = new ArrayList<>();
  private final int firstVisitor;
  private final int visitors;

  Plot(Random random, long lines) {
    this.random = random;
    pages = new Pages(random);

    // The release is on a Monday to Thursday, and the mend on a working day, 3 to 6 days later.
    int releaseDay = takeDay(day -> day <= 24 && isWorkingDay(day) && isWorkingDay(day + 1));
    int mendDay = releaseDay + between(3, 4);
    while (!isWorkingDay(mendDay)) {
      mendDay++;
    }
    for (int day = releaseDay; day <= mendDay; day++) {
      takenDays.add(day);
    }
    broken = new Period(timeOn(releaseDay, 9, 12), timeOn(mendDay, 13, 17));

    rushDay = takeDay(Plot::isWorkingDay);

    outageSection = pages.sectionWithout(pages.favourite());
    int outageStart = timeOn(takeDay(Plot::isWorkingDay), 9, 16);
    outage = new Period(outageStart, outageStart + between(60 * MINUTE, 120 * MINUTE));

    // The scan ends within the hour in which it starts.
    int scanStart = takeDay(day -> true) * DAY + between(6, 23) * HOUR + between(0, 50 * MINUTE);
    scan = new Period(scanStart, scanStart + between(4 * MINUTE, 9 * MINUTE));
    robotHour = between(1, 4);

    firstVisitor = random.nextInt(900);
    visitors = (int) Math.min(1 << 30, 1 + lines / LINES_PER_HOST * between(80, 120) / 100);
    // Named like any visitor, so that only what they do gives them away.
    scannerHost = Clients.host(firstVisitor + visitors + between(0, 49));
    robotHost = Clients.host(firstVisitor + visitors + between(50, 99));
    scannedPaths = (int) Math.min(between(800, 950), lines * between(52, 64) / 10_000);
  }

  /** Picks the number of a visitor. A few come often, and most come once. */
  int visitor() {
    double draw = random.nextDouble();
    return firstVisitor + (int) (visitors * draw * draw);
  }

  static boolean isWorkingDay(int day) {
    return !Rhythm.isWeekend(day);
  }

  int between(int least, int most) {
    return least + random.nextInt(most - least + 1);
  }

  /** Picks a day that has an ordinary day on either side, so that a chart shows it apart. */
  private int takeDay(IntPredicate suits) {
    List<Integer> free = new ArrayList<>();
    for (int day = 2; day < Rhythm.DAYS - 1; day++) {
      int candidate = day;
      if (suits.test(day) && takenDays.stream().allMatch(d -> Math.abs(d - candidate) > 1)) {
        free.add(day);
      }
    }
    int day = free.get(random.nextInt(free.size()));
    takenDays.add(day);
    return day;
  }

  private int timeOn(int day, int firstHour, int lastHour) {
    return day * DAY + between(firstHour, lastHour) * HOUR + random.nextInt(HOUR);
  }

  /**
   * Given {@code LINES SEED}, prints the plot as JSON, for tests to compare their findings with.
   */
  public static void main(String[] args) {
    Plot plot = new Plot(SampleLog.randomFor(Long.parseLong(args[1])), Long.parseLong(args[0]));
    System.out.println(
        """
        {"broken": {"path": "%s", %s},
         "scanner": {"host": "%s", "paths": %s, %s},
         "outage": {"section": "%s", %s},
         "robot": {"host": "%s", "hour": %s},
         "rush": {"day": %s, "path": "%s"}}"""
            .formatted(
                plot.pages.favourite(),
                json(plot.broken),
                plot.scannerHost,
                plot.scannedPaths,
                json(plot.scan),
                plot.outageSection,
                json(plot.outage),
                plot.robotHost,
                plot.robotHour,
                plot.rushDay + 1,
                plot.pages.inTheNews()));
  }

  private static String json(Period period) {
    return "\"start\": \"%s\", \"end\": \"%s\"".formatted(iso(period.start), iso(period.end));
  }

  private static String iso(int second) {
    return MONTH_START.plusSeconds(second).format(DateTimeFormatter.ISO_LOCAL_DATE_TIME);
  }
}
