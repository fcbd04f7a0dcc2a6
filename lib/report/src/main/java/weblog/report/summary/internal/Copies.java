package weblog.report.summary.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count_if;
import static org.apache.spark.sql.functions.least;

import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.summary.internal.Overview.FileDay;

/** Finds the lines that are in several files, so that the report can count them once. */
public final class Copies {
  /** A large log is searched in whole only if a sample of about this many lines has copies. */
  private static final int SAMPLE = 200_000;

  private static final String SAME =
      "PARTITION BY time, host, method, path, query, status, content_size, user_agent";

  /** A monitor asks two servers for the same thing in the same second, and so may a scanner. */
  private static final String SHARED =
      """
      SELECT original, file_path AS copy, min(moment) AS first, max(moment) AS last,
        count(*) AS requests, count_if(agent_kind NOT IN ('own', 'monitor')) AS visits
      FROM compared WHERE file_path <> original GROUP BY ALL
      HAVING visits >= 20 AND (count(DISTINCT host) >= 3 OR last - first >= INTERVAL 1 HOUR)""";

  /** The lines of a file that one with an earlier name has too. */
  public record Copy(String original, String copy, Span span, long visits) {
    Column in(String file) {
      return col("file_path").equalTo(file).and(span.during());
    }
  }

  private Copies() {}

  static List<Copy> among(Dataset<Row> requests, Overview overview) {
    if (!Span.overlap(SiteFiles.spans(overview.files(), FileDay::filePath), 1)) {
      return List.of();
    }
    Dataset<Row> timed = requests.where("time IS NOT NULL");
    long step = 1 + overview.history().total().requests() / SAMPLE;
    List<Copy> sampled = shared(timed.where("pmod(hash(time), " + step + ") = 0"));
    return step == 1 || sampled.isEmpty() ? sampled : shared(timed);
  }

  /** Keeps each shared line only in the file with the earliest name. */
  static Dataset<Row> without(List<Copy> shared, Dataset<Row> lines) {
    Column affected =
        Queries.anyOf(shared, s -> s.in(s.original).or(s.in(s.copy))).and(col("wanted"));
    Dataset<Row> once = withOriginals(lines.where(affected)).where("file_path = original");
    return lines
        .where(affected.eqNullSafe(true).equalTo(false))
        .union(once.drop("nth", "original"));
  }

  /** By chance, two sites share a few lines. In a copy's time, one file has hardly any others. */
  private static List<Copy> shared(Dataset<Row> requests) {
    withOriginals(requests).createOrReplaceTempView("compared");
    List<Copy> all = Records.of(Queries.top(requests.sparkSession().sql(SHARED), 100), Copy.class);
    if (all.isEmpty()) {
      return all;
    }
    Column[] fewest =
        all.stream()
            .map(s -> least(count_if(s.in(s.original)), count_if(s.in(s.copy))))
            .toArray(Column[]::new);
    Row visits = requests.where("agent_kind NOT IN ('own', 'monitor')").select(fewest).first();
    return Lists.where(all, one -> one.visits >= 0.9 * visits.getLong(all.indexOf(one)));
  }

  /** A client may ask twice in a second, so the second such line of a file is another line. */
  private static Dataset<Row> withOriginals(Dataset<Row> lines) {
    return lines
        .selectExpr("*", "row_number() OVER (" + SAME + ", file_path ORDER BY byte_offset) AS nth")
        .selectExpr("*", "min(file_path) OVER (" + SAME + ", nth) AS original");
  }
}
