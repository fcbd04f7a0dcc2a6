package weblog.report.rules.internal;

import static org.apache.spark.sql.functions.col;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import weblog.report.internal.Amounts;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Span;

/** A large file that takes much of all bytes sent, in few of the requests. */
final class HeavyFiles {
  static final Kind<?> KIND =
      Kind.of("heavy-file", 8, HeavyFiles::find, HeavyFiles::tell)
          .lookingFor("files that take most of the bytes", "content_size")
          .limitedBy(Map.of("share_of_bytes", 0.25, "megabytes", 100));

  /** With more than a twentieth of the requests, the file is what the site is there for. */
  private static final String FILES =
      """
      SELECT vhost AS site, path, NULL AS first, NULL AS last, served AS requests, served_bytes AS bytes
      FROM chosen WHERE path IS NOT NULL AND served - ranges <= 0.05 * :all_requests""";

  private record File(Place place, Span span, long bytes) implements Event.OnPath {}

  private static List<File> find(Search search) {
    long all = search.log.overview().bytes();
    double least = Math.max(1e6 * search.limit("megabytes"), search.limit("share_of_bytes") * all);
    if (all < least) {
      return List.of();
    }
    var large = search.log.sql("TABLE by_path").where(col("served_bytes").geq(least));
    return Lists.descending(search.query(large, FILES, File.class), File::bytes);
  }

  private static void tell(Draft draft, List<File> files) {
    File worst = files.get(0);
    var served = draft.log.requests().where("status < 400");
    var its = served.withColumn("site", col("vhost")).where(worst.place.exactly());
    Function<File, Number> percent = f -> Amounts.percent(f.bytes, draft.log.overview().bytes());
    draft
        .about(worst.place, Span.of(its))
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
        .topTenWithBytes("Who fetched it", its.where("host IS NOT NULL"), "host");
  }
}
