package weblog.exercises.internal;

import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;

/**
 * Made-up requests that put each rule of part 10 to the test, whatever the log holds. Their times
 * count from the start of the replay.
 */
final class Drill {
  /**
   * Where each piece ends. With a watermark of 5 minutes, the first just closes a window, and the
   * second just leaves one open. So a delay that is off by a second gives other counts.
   */
  static final List<Long> PIECE_ENDS =
      List.of(seconds("02:05:00"), seconds("04:04:59"), seconds("05:59:59"));

  private static final String FAILING = "/drill/test.html";
  private static final String WORKING = "/drill-ok/test.html";
  private static final long SECONDS_BETWEEN_REQUESTS = 5;

  private final long start;
  private final List<Arrival> arrivals = new ArrayList<>();

  private Drill(long start) {
    this.start = start;
  }

  static List<Arrival> startingAt(long start) {
    Drill drill = new Drill(start);
    drill.testTheAlarmsRule();
    drill.testTheWatermark();
    drill.testVisits();
    return drill.arrivals;
  }

  private void testTheAlarmsRule() {
    // Just enough requests, and one too few.
    window("00:10:00", 5, 3);
    window("00:20:00", 4, 4);
    // Exactly half fail, and just over half.
    window("00:30:00", 10, 5);
    window("00:40:00", 101, 51);
  }

  /** Two windows would ring with one more request, and for each it comes late. */
  private void testTheWatermark() {
    window("01:50:00", 4, 4);
    late(seconds("01:59:00"), "drill.example", FAILING, 503);
    window("03:50:00", 4, 4);
    late(seconds("03:52:00"), "drill.example", FAILING, 503);
    PIECE_ENDS.forEach(end -> onTime(end, "clock.drill.example", WORKING, 200));
  }

  private void testVisits() {
    // A gap of exactly 30 minutes, one of a second more, and two requests in one second.
    for (String time : List.of("00:00:00", "00:30:00", "01:00:01", "01:00:01")) {
      onTime(seconds(time), "slow.drill.example", WORKING, 200);
    }
    // A late line makes one visit of what seemed to be two.
    onTime(seconds("02:40:00"), "late.drill.example", WORKING, 200);
    onTime(seconds("03:30:00"), "late.drill.example", WORKING, 404);
    late(seconds("03:05:00"), "late.drill.example", WORKING, 200);
  }

  private void window(String from, int requests, int failures) {
    for (int i = 0; i < requests; i++) {
      long second = seconds(from) + i * SECONDS_BETWEEN_REQUESTS;
      onTime(second, "drill.example", FAILING, i < failures ? 503 : 200);
    }
  }

  private void onTime(long second, String host, String path, int status) {
    arrivals.add(new Arrival(new Request(host, path, status, start + second), false));
  }

  private void late(long second, String host, String path, int status) {
    arrivals.add(new Arrival(new Request(host, path, status, start + second), true));
  }

  private static long seconds(String time) {
    return LocalTime.parse(time).toSecondOfDay();
  }
}
