package weblog.sample;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;

/**
 * The requests of the story, in order of time. Visits are made as their turn comes, so memory does
 * not grow with the whole log.
 */
final class Story {
  /** Requests of the same second keep the order in which they were made. */
  private record Waiting(Request request, long number) {}

  private final PriorityQueue<Waiting> waiting =
      new PriorityQueue<>(
          Comparator.comparingInt((Waiting next) -> next.request.second())
              .thenComparingLong(Waiting::number));
  private final Random random;
  private final Visits visits;

  /** For each hour, the share of all visitors' requests that are due by its end. */
  private final double[] dueShare = new double[Rhythm.HOURS];

  private final long visitorRequests;
  private long madeForVisitors;
  private long made;
  private int hour;
  private int lastStart;

  /** Plans a log of {@code lines} lines, of which {@link #next} gives the {@code requests}. */
  Story(Random random, Plot plot, long lines, long requests) {
    this.random = random;
    visits = new Visits(random, plot);
    Events.of(plot, visits, lines).forEach(this::add);
    visitorRequests = requests - made;

    double sum = 0;
    for (int day = 0; day < Rhythm.DAYS; day++) {
      int level = trafficLevel(plot, day);
      for (int hourOfDay = 0; hourOfDay < 24; hourOfDay++) {
        sum += level * (Rhythm.usualTraffic(hourOfDay) + random.nextInt(9));
        dueShare[day * 24 + hourOfDay] = sum;
      }
    }
    for (int i = 0; i < dueShare.length; i++) {
      dueShare[i] /= sum;
    }
  }

  /** Returns a day's traffic in percent of a usual working day's. */
  private static int trafficLevel(Plot plot, int day) {
    if (day == plot.rushDay) {
      return plot.between(260, 300);
    }
    return Plot.isWorkingDay(day) ? plot.between(95, 105) : plot.between(56, 62);
  }

  Request next() {
    // A waiting request is safe to give out once no later visit can start before it.
    while (madeForVisitors < visitorRequests
        && (waiting.isEmpty() || waiting.element().request.second() > lastStart)) {
      startVisit();
    }
    return waiting.remove().request;
  }

  private void startVisit() {
    double share = (madeForVisitors + random.nextDouble()) / visitorRequests;
    while (hour < Rhythm.HOURS - 1 && dueShare[hour] <= share) {
      hour++;
    }
    double dueBefore = hour == 0 ? 0 : dueShare[hour - 1];
    int intoHour = (int) (Plot.HOUR * (share - dueBefore) / (dueShare[hour] - dueBefore));
    lastStart = hour * Plot.HOUR + Math.min(Plot.HOUR - 1, intoHour);

    List<Request> visit = visits.startingAt(lastStart);
    int room = (int) Math.min(visit.size(), visitorRequests - madeForVisitors);
    visit.subList(0, room).forEach(this::add);
    madeForVisitors += room;
  }

  private void add(Request request) {
    waiting.add(new Waiting(request, made++));
  }
}
