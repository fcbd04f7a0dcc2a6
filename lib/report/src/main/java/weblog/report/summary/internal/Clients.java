package weblog.report.summary.internal;

import static org.apache.spark.sql.functions.expr;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.rows.FetchedRows;

/** Counts the clients exactly: in all, and by day, weekday and hour. */
public final class Clients {
  private static final int TOP = 5000;

  private final Dataset<Row> byDay;
  private final Groups days;
  private final Group counts;

  /** The hours in which a host came are the bits of a number, so one row a day holds them all. */
  Clients(Dataset<Row> requests) {
    byDay =
        requests
            .groupBy("host", "date")
            .agg(
                expr("count(*) AS requests"),
                expr(Counts.BYTES),
                expr("count_if(status < 400) AS served"),
                expr("count_if(" + Agent.ROBOT + ") AS robots"),
                expr("bit_or(shiftleft(1, hour)) AS hours"))
            .persist();
    days = countDays();
    counts = countHosts();
  }

  /** Returns host, date, requests, bytes and served. */
  public Dataset<Row> byDay() {
    return byDay;
  }

  /**
   * Returns each date, in order, with its {@code distinct} hosts and its {@code robots}' requests.
   */
  public Groups days() {
    return days;
  }

  public long count() {
    return Counts.of(counts, "hosts");
  }

  public long inHour(int hour) {
    return Counts.of(counts, "hour_" + hour);
  }

  /** Takes 0 for Monday. */
  public long onWeekday(int weekday) {
    return Counts.of(counts, "weekday_" + weekday);
  }

  /** Returns the 5,000 hosts with the most requests. */
  @SuppressWarnings("unchecked") // FetchedRows gives an array of structs as lists.
  public Groups top() {
    List<List<Object>> rows = (List<List<Object>>) counts.get("top");
    List<String> columns = List.of("host", "requests", "bytes");
    return Groups.of(new FetchedRows(columns, rows == null ? List.of() : rows, false));
  }

  /**
   * Returns the {@code requests} of some hosts in the whole log, and how many were {@code served}.
   */
  public Groups totalsOf(Collection<?> hosts) {
    return Counts.all(
        byDay
            .where(Counts.isIn("host", hosts))
            .groupBy("host")
            .agg(expr("sum(requests) AS requests"), expr("sum(served) AS served")));
  }

  private Groups countDays() {
    Dataset<Row> totals =
        byDay
            .where("date IS NOT NULL")
            .groupBy("date")
            .agg(
                expr("sum(requests) AS requests"),
                expr("sum(bytes) AS bytes"),
                expr("count(host)").as("distinct"),
                expr("sum(robots) AS robots"),
                expr("cast(date AS timestamp_ntz) AS first"));
    return Counts.all(totals).sorted(Comparator.comparing(Group::first));
  }

  private Group countHosts() {
    List<String> counted = new ArrayList<>();
    counted.add("count(*) AS hosts");
    counted.add(
        "min_by(struct(host, requests, bytes), struct(-requests, host), " + TOP + ") AS top");
    for (int hour = 0; hour < 24; hour++) {
      counted.add("sum(getbit(hours, " + hour + ")) AS hour_" + hour);
    }
    for (int weekday = 0; weekday < 7; weekday++) {
      counted.add("sum(getbit(weekdays, " + weekday + ")) AS weekday_" + weekday);
    }
    Dataset<Row> byHost =
        byDay
            .where("host IS NOT NULL")
            .groupBy("host")
            .agg(
                expr("sum(requests) AS requests"),
                expr("sum(bytes) AS bytes"),
                expr("bit_or(hours) AS hours"),
                expr("bit_or(shiftleft(1, weekday(date))) AS weekdays"));
    return Counts.head(Counts.all(byHost.selectExpr(counted.toArray(String[]::new))));
  }
}
