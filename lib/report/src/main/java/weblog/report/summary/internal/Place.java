package weblog.report.summary.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * A path, and the site that it is on. That is null if the log names none. Paths that differ only in
 * an id make an endpoint, such as <code>/items/{id}/</code>, which is a place too.
 */
public record Place(String site, String path) {
  /** A part of a path that is a number, or has three digits, without its file's ending. */
  private static final String ID = "(?<=/)(?:\\d++(?![^/.;])|(?:[^/.;\\d%]*+\\d){3}[^/.;]*+)";

  static final String ENDPOINT = "regexp_replace(path, r'" + ID + "', '{id}')";

  /** Has each row with an id twice: under its path, and with its endpoint as the path. */
  public static Dataset<Row> withEndpoints(Dataset<Row> rows) {
    return rows.withColumn("path", expr("explode(array_distinct(array(path, endpoint)))"));
  }

  public Place endpoint() {
    return new Place(site, path.replaceAll(ID, "{id}"));
  }

  /** Tells whether another place is this one, or one of this endpoint's paths. */
  public boolean is(Place other) {
    return hasSiteOf(other) && (path.equals(other.path) || path.equals(other.endpoint().path));
  }

  /** Tells whether another place is in this folder. */
  public boolean holds(Place other) {
    return hasSiteOf(other) && (other.path + "/").startsWith(path);
  }

  /** Matches the rows with this site and path. */
  public Column exactly() {
    return col("site").eqNullSafe(site).and(col("path").equalTo(path));
  }

  /** Matches the requests for this path or endpoint. */
  public Column here() {
    return exactly().or(col("site").eqNullSafe(site).and(col("endpoint").equalTo(path)));
  }

  /** Matches the requests for anything in this folder. */
  public Column under() {
    return col("site").eqNullSafe(site).and(expr("path || '/'").startsWith(path));
  }

  private boolean hasSiteOf(Place other) {
    return site == null || other.site == null || site.equals(other.site);
  }
}
