package weblog.report.rules.internal;

import static org.apache.spark.sql.functions.col;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.internal.Amounts;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Records;
import weblog.report.summary.internal.Span;

/** A large file that takes much of all bytes sent, in few of the requests. */
final class HeavyFiles {
  static final Kind<?> KIND =
      Kind.of(
              "heavy-file",
              8,
              "files that take most of the bytes",
              HeavyFiles::find,
              HeavyFiles::tell)
          .needing("content_size")
          .limitedBy(Map.of("share_of_bytes", 0.25, "megabytes", 100));

  /** With more than a twentieth of the requests, the file is what the site is there for. */
  private static final String FILES =
      """
      SELECT vhost AS site, path, NULL AS first, NULL AS last, served AS requests, served_bytes AS bytes
      FROM chosen WHERE path IS NOT NULL AND served - ranges <= 0.05 * :all_requests""";

  private record File(Place place, Span span, long bytes) implements Event.OnPath {
    @Override
    public List<Scope> scopes() {
      return List.of(Scope.ofPath(place, 200, span));
    }
  }

  private record Client(String host, Span span, Long bytes) {}

  private HeavyFiles() {}

  private static List<File> find(Search search) {
    long all = search.log().overview().bytes();
    double least = Math.max(1e6 * search.limit("megabytes"), search.limit("share_of_bytes") * all);
    if (all < least) {
      return List.of();
    }
    Dataset<Row> large = search.log().sql("TABLE by_path").where(col("served_bytes").geq(least));
    return Lists.descending(search.query(large, FILES, File.class), File::bytes);
  }

  private static void tell(Draft draft, List<File> files) {
    File worst = files.get(0);
    Dataset<Row> its =
        draft.log.requests().withColumn("site", col("vhost")).where(worst.place.exactly());
    Dataset<Row> byHost =
        Queries.count(its.where("status < 400"), List.of("host"), "sum(content_size) AS bytes");
    List<Client> clients = Records.of(Queries.top(byHost, 50_000), Client.class);
    Function<File, Number> percent = f -> Amounts.percent(f.bytes, draft.log.overview().bytes());
    draft
        .about(worst.place, Span.of(clients, Client::span).counting(worst.requests()))
        .says(" is")
        .shareOfBytes(worst.bytes)
        .says(": " + Amounts.size(worst.bytes) + " in {requests|request}.")
        .others(" Next, in percent:", files, percent)
        .says(" If that is not what you want, make it smaller, cache it, or take it away.")
        .paths(
            "The files",
            files,
            "requests, bytes, percent",
            f -> Stream.of(f.requests(), f.bytes, percent.apply(f)))
        .table(
            "Who fetched it",
            Lists.first(Lists.where(clients, client -> client.host != null), 10),
            "host, requests, bytes",
            c -> Stream.of(c.host, c.span.requests(), c.bytes));
  }
}
