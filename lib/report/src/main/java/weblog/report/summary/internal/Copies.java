package weblog.report.summary.internal;

import static org.apache.spark.sql.functions.col;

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
      WITH visits AS (
        SELECT *, NOT is_routine AS visit, original = latest AS alone FROM compared
      ), pairs AS (
        SELECT original AS a, file_path AS b, min(moment) AS first, max(moment) AS last,
          count(*) AS requests, count_if(visit) AS shared
        FROM visits WHERE file_path <> original GROUP BY a, b
        HAVING shared >= 20 AND (count(DISTINCT host) >= 3 OR last - first >= INTERVAL 1 HOUR)
      )
      SELECT /*+ BROADCAST(pairs) */ first, last, requests, NOT any(alone AND file_path = b) AS b_is_copy,
        b_is_copy OR NOT any(alone AND file_path = a) AS whole,
        IF(b_is_copy, b, a) AS file, IF(b_is_copy, a, b) AS other
      FROM visits JOIN pairs ON file_path IN (a, b) GROUP BY a, b, first, last, requests, shared
      -- By chance, two sites share a few lines. In a copy's time, one file has hardly any others.
      HAVING 0.1 * shared >= least(
        count_if(alone AND visit AND moment BETWEEN first AND last AND file_path = a),
        count_if(alone AND visit AND moment BETWEEN first AND last AND file_path = b))""";

  /** Two files that share lines. If {@code whole}, the first has none of its own. */
  public record Copy(String file, String other, boolean whole, Span span) {}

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
  static Dataset<Row> without(List<Copy> copies, Dataset<Row> lines) {
    Column pairs =
        Queries.anyOf(copies, c -> col("file_path").isin(c.file, c.other).and(c.span.during()));
    Column affected = pairs.and(col("wanted")).eqNullSafe(true);
    Dataset<Row> once = compared(lines.where(affected)).where("file_path = original");
    return lines.where(affected.equalTo(false)).union(once.drop("nth", "original", "latest"));
  }

  private static List<Copy> shared(Dataset<Row> requests) {
    compared(requests).createOrReplaceTempView("compared");
    return Records.of(Queries.top(requests.sparkSession().sql(SHARED), 100), Copy.class);
  }

  /** A client may ask twice in a second, so the second such line of a file is another line. */
  private static Dataset<Row> compared(Dataset<Row> lines) {
    String files = "(file_path) OVER (" + SAME + ", nth)";
    return lines
        .selectExpr("*", "row_number() OVER (" + SAME + ", file_path ORDER BY byte_offset) AS nth")
        .selectExpr("*", "min" + files + " AS original", "max" + files + " AS latest");
  }
}
