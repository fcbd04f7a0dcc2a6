package weblog.sample;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.IntFunction;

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
  private final Demand demand;
  private final IntFunction<List<Request>> visitStartingAt;
  private final long visitorRequests;
  private long madeForVisitors;
  private long made;
  private int lastStart;

  /** Visits fill the room that the planted requests leave, until there are {@code requests}. */
  private Story(
      Random random,
      Demand demand,
      List<Request> planted,
      IntFunction<List<Request>> visitStartingAt,
      long requests) {
    this.random = random;
    this.demand = demand;
    this.visitStartingAt = visitStartingAt;
    planted.forEach(this::add);
    visitorRequests = requests - made;
  }

  /** Plans story 1 for {@code lines} lines, of which {@link #next} gives the {@code requests}. */
  static Story plain(Random random, Plot plot, long lines, long requests) {
    Visits visits = new Visits(random, plot);
    List<Request> events = Events.of(plot, visits, lines);
    Demand demand = new Demand(random, plot, Rhythm.HOURS);
    return new Story(random, demand, events, visits::startingAt, requests);
  }

  /** Plans story 2 likewise. */
  static Story withDecoys(Random random, Plot plot, long lines, long requests) {
    Demand demand = new Demand(random, plot, Decoys.HOURS);
    Decoys decoys = new Decoys(plot, new Visits(random, plot), demand, lines);
    return new Story(random, demand, decoys.planted(), decoys::visitStartingAt, requests);
  }

  /** Plans story 3 likewise. */
  static Story realistic(Random random, Plot plot, long lines, long requests) {
    Demand demand = new Demand(random, plot, Rhythm.HOURS);
    Everyday everyday = new Everyday(random, plot, demand);
    return new Story(random, demand, everyday.planted(lines), everyday::visitStartingAt, requests);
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
    lastStart = demand.advanceTo((madeForVisitors + random.nextDouble()) / visitorRequests);
    List<Request> visit = visitStartingAt.apply(lastStart);
    int room = (int) Math.min(visit.size(), visitorRequests - madeForVisitors);
    visit.subList(0, room).forEach(this::add);
    madeForVisitors += room;
  }

  private void add(Request request) {
    waiting.add(new Waiting(request, made++));
  }
}
