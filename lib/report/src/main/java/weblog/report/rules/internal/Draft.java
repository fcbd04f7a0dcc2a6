package weblog.report.rules.internal;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.Timeline;
import weblog.report.internal.Amounts;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Span;
import weblog.rows.FetchedRows;

/** A finding while it is put in words, with the phrases and the evidence that the kinds share. */
final class Draft {
  final LogSummary log;
  final Dataset<Row> examined;
  Finding finding;
  private final Kind<?> kind;

  Draft(LogSummary log, Kind<?> kind) {
    this.log = log;
    this.examined = log.examined().rows();
    this.kind = kind;
  }

  /** Starts with what it is about, such as {@code "host", "192.0.2.1"}. */
  Draft about(String name, String subject, Span span) {
    finding = new Finding(kind.name(), name, subject).with("rank", kind.rank());
    finding.covering(span.first(), span.last(), span.requests());
    return this;
  }

  /** Starts with a path as its first words, and the site if there are several. */
  Draft about(Place place, Span span) {
    about("path", place.path(), span).with("vhost", place.site());
    return says(namesSite(place) ? "{path} on {vhost}" : "{path}");
  }

  Draft with(String fact, Object value) {
    finding.with(fact, value);
    return this;
  }

  /** What has ended is less urgent. */
  Draft overIf(boolean over) {
    return over ? with("rank", 5) : this;
  }

  /** Adds the fact {@code percent}: the share of all requests that it is about. */
  Draft withPercent() {
    return with("percent", Amounts.percent(finding.requests(), log.total().requests()));
  }

  /** Adds the facts {@code bytes} and {@code percent}, and " 40% of all bytes sent". */
  Draft shareOfBytes(long bytes) {
    boolean all = log.overview().percentWithSize() == null;
    with("bytes", bytes).with("percent", Amounts.percent(bytes, log.overview().bytes()));
    return says(all ? " {percent}% of all bytes sent" : " {percent}% of the bytes that are logged");
  }

  Draft says(String text, Object... values) {
    return saysIf(true, text, values);
  }

  Draft saysIf(boolean condition, String text, Object... values) {
    finding.says(condition ? text : "", values);
    return this;
  }

  /** Adds the fact {@code hosts} and the words " from 12 hosts", if hosts are clients. */
  Draft fromHosts(long hosts) {
    boolean known = hosts > 0 && log.knowsClients();
    return with("hosts", known ? hosts : null).saysIf(known, " from {hosts|host}");
  }

  /** Adds " The same goes for /b (20), /c (12) and 4 more paths.", for all events but the first. */
  <E extends Event.OnPath> Draft others(String start, List<E> events, Function<E, Number> amount) {
    int named = Math.min(3, events.size());
    for (int i = 1; i < named; i++) {
      Place place = events.get(i).place();
      says(i == 1 ? start : i == events.size() - 1 ? " and" : ",").says(" {}", place.path());
      saysIf(namesSite(place), " on {}", place.site()).says(" ({})", amount.apply(events.get(i)));
    }
    int more = events.size() - named;
    return saysIf(more > 0, " and {|more path}", more).saysIf(named > 1, ".");
  }

  /** Adds a table of the first 20 records. */
  <T> Draft table(String title, List<T> records, String columns, Function<T, Stream<?>> cells) {
    finding.evidence(title, Lists.table(Lists.first(records, 20), columns, cells));
    return this;
  }

  /** As {@link #table}, with the path in front, and the site if there are several. */
  <E extends Event.OnPath> Draft paths(
      String title, List<E> events, String columns, Function<E, Stream<?>> cells) {
    Function<E, Stream<?>> all =
        e -> Stream.concat(Stream.of(e.place().site(), e.place().path()), cells.apply(e));
    return log.hasSeveralSites()
        ? table(title, events, "vhost, path, " + columns, all)
        : table(title, events, "path, " + columns, event -> all.apply(event).skip(1));
  }

  <E extends Event.OnPath> Draft spans(String title, List<E> events) {
    Function<E, Stream<?>> cells = e -> Stream.of(e.requests(), e.span().first(), e.span().last());
    return paths(title, events, "requests, first, last", cells);
  }

  /** Adds a table of the ten most frequent values of some keys, among some requests. */
  Draft topTen(String title, Dataset<Row> rows, String... keys) {
    return topTen(title, Queries.count(rows, List.of(keys)));
  }

  /** As {@link #topTen}, with the bytes that were sent. */
  Draft topTenWithBytes(String title, Dataset<Row> rows, String... keys) {
    return topTen(title, Queries.count(rows, List.of(keys), "sum(content_size) AS bytes"));
  }

  private Draft topTen(String title, Dataset<Row> groups) {
    FetchedRows top = Queries.fetch(Queries.top(groups.drop("first", "last"), 10));
    return table(title, top.rows(), String.join(", ", top.columns()), List::stream);
  }

  /** As {@link #topTen}, by path and one more key, and by site if there are several. */
  Draft topPaths(String title, Dataset<Row> rows, String key) {
    return log.hasSeveralSites()
        ? topTen(title, rows, "site AS vhost", "path", key)
        : topTen(title, rows, "path", key);
  }

  Draft chart(Timeline timeline) {
    finding.evidence(timeline);
    return this;
  }

  Draft chart(String title, String name, Dataset<Row> rows) {
    return chart(new Timeline(title, log.unit()).bars(name, History.of(rows).perHour()));
  }

  /** Draws a part of some requests in front of them all. */
  Draft chart(String title, History all, String name, History part) {
    Timeline timeline = new Timeline(title, log.unit()).bars("all", all.perHour());
    return chart(timeline.bars(name, part.perHour()));
  }

  /** Draws the requests for a suspect path, and in front those with a status, or with any 5xx. */
  Draft chartOf(Place place, String name, int status) {
    History all = History.of(examined.where(place.here()));
    History failed = status < 500 ? all.withStatus(status, status) : all.withStatus(500, 599);
    return chart("Requests for it", all, name, failed);
  }

  private boolean namesSite(Place place) {
    return place.site() != null && log.hasSeveralSites();
  }
}
