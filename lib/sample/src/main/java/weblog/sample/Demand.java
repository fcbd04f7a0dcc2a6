package weblog.sample;

import java.util.Random;

/** How a story's visitors are spread over the month: by hour, by weekday, and with one rush. */
final class Demand {
  /** For each hour, the share of all visitors' requests that are due by its end. */
  private final double[] dueShare;

  private int currentHour;

  /** Spreads them over the month's first {@code hours}. */
  Demand(Random random, Plot plot, int hours) {
    dueShare = new double[hours];
    double sum = 0;
    int level = 0;
    for (int hour = 0; hour < hours; hour++) {
      if (hour % 24 == 0) {
        level = trafficLevel(plot, hour / 24);
      }
      sum += level * (Rhythm.usualTraffic(hour % 24) + random.nextInt(9));
      dueShare[hour] = sum;
    }
    for (int hour = 0; hour < hours; hour++) {
      dueShare[hour] /= sum;
    }
  }

  /** Returns a day's traffic in percent of a usual working day's. */
  private static int trafficLevel(Plot plot, int day) {
    if (day < plot.firstDay) {
      return 0;
    } else if (day == plot.rushDay) {
      return plot.between(260, 300);
    }
    return Plot.isWorkingDay(day) ? plot.between(95, 105) : plot.between(56, 62);
  }

  /** Returns the second at which a share of the requests is due. The shares must not fall. */
  int advanceTo(double share) {
    while (currentHour < dueShare.length - 1 && dueShare[currentHour] <= share) {
      currentHour++;
    }
    double before = dueBefore(currentHour);
    int intoHour = (int) (Plot.HOUR * (share - before) / (dueShare[currentHour] - before));
    return currentHour * Plot.HOUR + Math.min(Plot.HOUR - 1, intoHour);
  }

  /** Returns the share of the requests that are due from one second to another. */
  double shareBetween(int start, int end) {
    return shareBy(end) - shareBy(start);
  }

  private double shareBy(int second) {
    int hour = second / Plot.HOUR;
    double before = dueBefore(hour);
    return before + (dueShare[hour] - before) * (second % Plot.HOUR) / Plot.HOUR;
  }

  private double dueBefore(int hour) {
    return hour == 0 ? 0 : dueShare[hour - 1];
  }
}
