package weblog.report.rules.internal;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import weblog.report.Finding;
import weblog.report.Rows;
import weblog.report.Timeline;
import weblog.report.internal.Amounts;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Span;

/** The phrases and the evidence that the findings share. */
public record Wording(LogSummary log, Kind<?> kind) {
  private static final int PATHS_NAMED = 3;
  private static final int ROWS = 20;

  /** Starts a finding about something, such as {@code "host", "192.0.2.1"}. */
  public Finding about(String name, String subject, Span span) {
    return new Finding(kind.name(), name, subject)
        .covering(span.first(), span.last(), span.requests())
        .with("rank", kind.rank());
  }

  /** Starts a finding whose first words are a path, and its site if there are several. */
  public Finding about(Event.OnPath event) {
    Place place = event.place();
    Finding finding = about("path", place.path(), event.span()).with("vhost", place.site());
    return finding.says(namesSite(place) ? "{path} on {vhost}" : "{path}");
  }

  /** Adds the fact {@code hosts} and the words " from 12 hosts", if hosts are clients. */
  public Finding fromHosts(Finding finding, long hosts) {
    boolean known = hosts > 0 && log.knowsClients();
    return finding.with("hosts", known ? hosts : null).says(known ? " from {hosts|host}" : "");
  }

  /** Adds " The same goes for /b (20), /c (12) and 4 more paths.", for all events but the first. */
  public <E extends Event.OnPath> Finding others(
      Finding finding, String start, List<E> events, Function<E, Number> amount) {
    int named = Math.min(PATHS_NAMED, events.size());
    for (int i = 1; i < named; i++) {
      Place place = events.get(i).place();
      finding
          .says(i == 1 ? start : i == events.size() - 1 ? " and" : ",")
          .says(" {}", place.path());
      if (namesSite(place)) {
        finding.says(" on {}", place.site());
      }
      finding.says(" ({})", amount.apply(events.get(i)));
    }
    if (events.size() > named) {
      finding.says(" and {|more path}", events.size() - named);
    }
    return finding.says(named > 1 ? "." : "");
  }

  /** Returns some requests' share of all, in percent. */
  public double percent(long requests) {
    return Amounts.percent(requests, log.total().requests());
  }

  /** Makes a table of the first 20 records. It takes its columns as "host, requests". */
  public static <T> Rows table(List<T> records, String columns, Function<T, Stream<?>> cells) {
    Rows table = new Rows(columns.split(", ", -1));
    Lists.first(records, ROWS).forEach(one -> table.add(cells.apply(one).toArray()));
    return table;
  }

  /** Makes a table of the requests that {@link Lists#sumBy} has added up. */
  public static Rows sums(List<Map.Entry<String, Long>> sums, String column) {
    return table(sums, column + ", requests", sum -> Stream.of(sum.getKey(), sum.getValue()));
  }

  /** As {@link #table}, with the path in front, and the site if there are several. */
  public <E extends Event.OnPath> Rows paths(
      List<E> events, String columns, Function<E, Stream<?>> cells) {
    Function<E, Stream<?>> all =
        e -> Stream.concat(Stream.of(e.place().site(), e.place().path()), cells.apply(e));
    return log.hasSeveralSites()
        ? table(events, "vhost, path, " + columns, all)
        : table(events, "path, " + columns, event -> all.apply(event).skip(1));
  }

  public Rows spans(List<? extends Event.OnPath> events) {
    return paths(
        events,
        "requests, first, last",
        e -> Stream.of(e.requests(), e.span().first(), e.span().last()));
  }

  public Timeline timeline(String title, String name, History requests) {
    return new Timeline(title, log.unit()).bars(name, requests.perHour());
  }

  /** Draws a part of some requests in front of them all. */
  public Timeline timeline(String title, History all, String name, History part) {
    return timeline(title, "all", all).bars(name, part.perHour());
  }

  private boolean namesSite(Place place) {
    return place.site() != null && log.hasSeveralSites();
  }
}
