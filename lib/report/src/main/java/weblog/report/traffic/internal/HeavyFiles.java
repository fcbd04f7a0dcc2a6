package weblog.report.traffic.internal;

import static org.apache.spark.sql.functions.col;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.internal.Amounts;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Search;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Records;
import weblog.report.summary.internal.Span;

/** A large file that takes much of all bytes sent, in few of the requests. */
public final class HeavyFiles {
  public static final Kind<?> KIND =
      new Kind<>(
          "heavy-file",
          8,
          "files that take most of the bytes",
          List.of("content_size"),
          Map.of("share_of_bytes", 0.25, "megabytes", 100),
          HeavyFiles::find,
          HeavyFiles::tell);

  /** Above this share of the requests, the file is what the site is there for. */
  private static final double SHARE_OF_REQUESTS = 0.05;

  private static final String FILES = "SELECT * FROM by_path WHERE path IS NOT NULL";

  private record Large(String vhost, String path, long served, long ranges, long servedBytes) {}

  private record Client(String host, Span span, Long bytes) {}

  private record File(Place place, Span span, long bytes, List<Client> clients)
      implements Event.OnPath {}

  private HeavyFiles() {}

  private static List<File> find(Search search) {
    LogSummary log = search.log();
    double least =
        Math.max(
            1e6 * search.limit("megabytes"),
            search.limit("share_of_bytes") * log.overview().bytes());
    if (log.overview().bytes() < least) {
      return List.of();
    }
    List<File> files = new ArrayList<>();
    for (Large large :
        Records.of(search.sql(FILES).where(col("served_bytes").geq(least)), Large.class)) {
      if (large.served - large.ranges <= SHARE_OF_REQUESTS * log.total().requests()) {
        Column its = col("vhost").eqNullSafe(large.vhost).and(col("path").equalTo(large.path));
        Dataset<Row> served = log.requests().where("status < 400").where(its);
        List<Client> clients =
            Records.top(
                Queries.count(served, List.of("host"), "sum(content_size) AS bytes"),
                50_000,
                Client.class);
        files.add(
            new File(
                new Place(large.vhost, large.path),
                Span.of(clients, Client::span).counting(large.served),
                large.servedBytes,
                clients));
      }
    }
    return Lists.descending(files, File::bytes);
  }

  private static Finding tell(Wording words, List<File> files) {
    File worst = files.get(0);
    Function<File, Number> percent =
        file -> Amounts.percent(file.bytes, words.log().overview().bytes());
    Finding finding =
        words
            .about(worst)
            .with("bytes", worst.bytes)
            .with("percent", percent.apply(worst))
            .says(
                " is {percent}% of all bytes sent: "
                    + Amounts.size(worst.bytes)
                    + " in {requests|request}.");
    List<Client> named = Lists.first(Lists.where(worst.clients, client -> client.host != null), 10);
    return words
        .others(finding, " Next, in percent:", files, percent)
        .says(" If that is not what you want, make it smaller, cache it, or take it away.")
        .evidence(
            "The files",
            words.paths(
                files,
                "requests, bytes, percent",
                f -> Stream.of(f.requests(), f.bytes, percent.apply(f))))
        .evidence(
            "Who fetched it",
            Wording.table(
                named,
                "host, requests, bytes",
                c -> Stream.of(c.host, c.span.requests(), c.bytes)));
  }
}
