package weblog.report;

import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Map;
import weblog.report.internal.Amounts;
import weblog.report.internal.ReportCharts;
import weblog.report.internal.ReportOutput;

/** A heat map of the requests in each hour of the week. */
public final class WeekMap {
  private WeekMap() {}

  /** Adds it to the report. Takes groups that each lie within one hour. */
  public static void show(String title, Groups groups) {
    long[] requests = new long[7 * 24];
    for (Group hour : groups.where(group -> group.first() != null)) {
      requests[hourOfTheWeek(hour.first())] += hour.requests();
    }
    long most = Arrays.stream(requests).max().orElseThrow();
    if (most > 0) {
      Map<String, Object> picture = ReportCharts.week(title, requests);
      picture.putIfAbsent("note", "The darkest hour has " + Amounts.number(most) + " requests.");
      ReportOutput.publishPicture(picture);
    }
  }

  private static int hourOfTheWeek(LocalDateTime time) {
    return 24 * (time.getDayOfWeek().getValue() - 1) + time.getHour();
  }
}
