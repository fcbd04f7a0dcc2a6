package weblog.report.summary.internal;

import static org.apache.spark.sql.functions.col;

import org.apache.spark.sql.Column;

/** A path, and the site that it is on. That is null if the log names none. */
public record Place(String site, String path) {
  /** Gives /shop/ for /shop/cart/a.html, and null for /a.html. */
  public String topFolder() {
    int end = path == null ? -1 : path.indexOf('/', 1);
    return end < 2 ? null : path.substring(0, end + 1);
  }

  /** Matches its requests. */
  public Column here() {
    return col("site").eqNullSafe(site).and(col("path").eqNullSafe(path));
  }
}
