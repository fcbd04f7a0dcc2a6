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

  /** A grading log has fewer lines than this, and release 0.3's sample has more. */
  private static final int SMALL_LOG = 50_000;

  /** From the first request of an event to its last, both included. */
  record Period(int start, int end) {
    boolean contains(int second) {
      return start <= second && second <= end;
    }

    /** Returns one of several times at even steps from the start to the end. */
    int step(int index, int count) {
      return start + (int) ((long) (end - start) * index / (count - 1));
    }
  }

  final Pages pages;
  final Period broken;
  final int rushDay;
  final String outageSection;
  final String scannerHost;
  final String robotHost;
  final int robotHour;
  Period outage;
  Period scan;
  int scannedPaths;
  int firstDay;

  /** In story 2, no day has an error in this hour. */
  int calmHour;

  /** Whether a few requests are from July, as in a grading log. */
  boolean startsInJuly;

  /** Whether the robot asks for other pages each night. */
  boolean robotMovesOn;

  private final Random random;
  private final List<Integer> takenDays = new ArrayList<>();
  private final int firstVisitor;
  private final int visitors;
  private int strangers;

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

  /** Story 2's outage runs over midnight, and its scan up to the last second of an hour. */
  static Plot ofStory2(Random random, long lines) {
    Plot plot = new Plot(random, lines);
    int midnight = (plot.outage.start() / DAY + 1) * DAY;
    plot.outage =
        new Period(
            midnight - plot.between(80 * MINUTE, 120 * MINUTE),
            midnight + plot.between(15 * MINUTE, 55 * MINUTE));
    int scanEnd = plot.scan.start() / DAY * DAY + plot.between(13, 22) * HOUR - 1;
    plot.scan = new Period(scanEnd - plot.between(4 * MINUTE, 9 * MINUTE), scanEnd);
    plot.scannedPaths = (int) Math.min(640, lines / 450) + plot.between(40, 70);
    // A list of days or hours that is typed in from the sample must be wrong on a grading log.
    plot.firstDay = lines < SMALL_LOG ? 1 : 0;
    plot.calmHour = lines < SMALL_LOG ? 6 : 5;
    plot.startsInJuly = lines < SMALL_LOG;
    return plot;
  }

  /**
   * Story 3's scan runs on into the next hour. It is small enough that the broken days show beside
   * it in a chart of 404s.
   */
  static Plot ofStory3(Random random, long lines) {
    Plot plot = new Plot(random, lines);
    int fullHour = plot.scan.start() / DAY * DAY + plot.between(13, 22) * HOUR;
    plot.scan =
        new Period(
            fullHour - plot.between(18 * MINUTE, 24 * MINUTE),
            fullHour + plot.between(5 * MINUTE, 8 * MINUTE));
    plot.scannedPaths = (int) Math.min(800, lines / 500) + plot.between(60, 90);
    plot.robotMovesOn = true;
    return plot;
  }

  /** Tells whether story 2 has no error at a time. Some answers forget that this can be. */
  boolean isCalm(int second) {
    return second / DAY == Decoys.LAST_DAY || second % DAY / HOUR == calmHour;
  }

  /** Picks the number of a client that has no other part in the story. */
  int stranger() {
    strangers += between(1, 3);
    return firstVisitor + visitors + 100 + strangers;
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
  int takeDay(IntPredicate suits) {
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
   * Given {@code LINES SEED STORY}, prints the plot as JSON, for tests to compare their findings
   * with.
   */
  public static void main(String[] args) {
    long lines = Long.parseLong(args[0]);
    Random random = SampleLog.randomFor(Long.parseLong(args[1]));
    Plot plot =
        switch (args[2]) {
          case "3" -> ofStory3(random, lines);
          case "2" -> lines < Decoys.MIN_LINES ? new Plot(random, lines) : ofStory2(random, lines);
          default -> new Plot(random, lines);
        };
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
