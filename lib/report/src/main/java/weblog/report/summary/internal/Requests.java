package weblog.report.summary.internal;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import weblog.report.summary.internal.Copies.Copy;
import weblog.report.summary.internal.Overview.FileDay;

/**
 * Says which of a log's lines the report is about, and for each its time, client and site.
 *
 * @param before the lines of each file, before copies were left out
 * @param sites the site of each file, if they are of several
 * @param rows the requests in the chosen dates. Their host is the forwarded client where a proxy
 *     passes it on, and their site the virtual host, or the file's site, or null.
 */
public record Requests(
    Dates dates,
    boolean mixedOffsets,
    Overview overview,
    List<FileDay> before,
    List<Copy> copies,
    Map<String, String> sites,
    Dataset<Row> rows) {
  /** Below this, Spark interprets its expressions in less time than it takes to compile them. */
  private static final long SMALL_LOG_BYTES = 5 << 20;

  /** The first of a list. A proxy writes "unknown" or nothing where it has no address. */
  private static final String FORWARDED_CLIENT =
      """
      coalesce(nullif(nullif(regexp_replace(trim(substring_index(forwarded_for, ',', 1)),
        '^(?:([0-9.]+):[0-9]+|\\\\[(.*)\\\\].*)$', '$1$2'), 'unknown'), ''), host)""";

  /** Reads the log again if it turns out to be on several clocks, or to have copies. */
  static Requests of(Dataset<Row> read, Dates chosen) {
    long bytes = read.queryExecution().optimizedPlan().stats().sizeInBytes().longValue();
    String mode = bytes < SMALL_LOG_BYTES ? "NO_CODEGEN" : "FALLBACK";
    read.sparkSession().conf().set("spark.sql.codegen.factoryMode", mode);
    Dataset<Row> lines = FileKinds.addTo(chosen.addTo(read));
    Overview overview = Overview.of(lines);
    boolean mixed = chosen.zone() == null && overview.hasMixedOffsets();
    Dates dates = mixed ? chosen.inUtc() : chosen;
    if (mixed) {
      lines = FileKinds.addTo(dates.addTo(read));
      overview = Overview.of(lines);
    }
    List<FileDay> before = overview.files();
    Map<String, String> sites = SiteFiles.sites(before);
    Dataset<Row> rows = describe(lines, overview, sites);
    List<Copy> copies = Copies.among(rows, overview);
    if (!copies.isEmpty()) {
      // If files of two names share lines, the names are no sites.
      if (copies.stream()
          .anyMatch(c -> !Objects.equals(sites.get(c.file()), sites.get(c.other())))) {
        sites.clear();
      }
      lines = Copies.without(copies, lines);
      overview = Overview.of(lines);
      rows = describe(lines, overview, sites);
    }
    return new Requests(dates, mixed, overview, before, copies, sites, rows);
  }

  private static Dataset<Row> describe(
      Dataset<Row> lines, Overview overview, Map<String, String> sites) {
    Map<String, String> kinds = new HashMap<>();
    overview.agents().forEach((text, agent) -> kinds.put(text, agent.kind()));
    // A file that has no referrer for a whole day, or a line without an agent, has no such field.
    Map<String, String> referring = new HashMap<>();
    for (FileDay day : Lists.where(overview.files(), one -> one.withReferrer() > 0)) {
      referring.put(day.filePath() + Objects.toString(day.date(), ""), "yes");
    }
    Column hasField = lookUp(expr("concat_ws('', file_path, date)"), referring, null).isNotNull();
    Column vhost = overview.virtualHosts().isEmpty() ? lit(null).cast("string") : col("vhost");
    Map<String, Column> added = new LinkedHashMap<>();
    added.put("host", expr(overview.hasForwardedClients() ? FORWARDED_CLIENT : "host"));
    added.put("vhost", vhost);
    added.put("agent_kind", lookUp(col("user_agent"), kinds, "none"));
    added.put("site", coalesce(vhost, lookUp(col("file_path"), sites, null)));
    added.put("endpoint", expr(Place.ENDPOINT));
    added.put("no_referrer", expr("referrer IS NULL AND user_agent IS NOT NULL").and(hasField));
    Column isRoutine = col("agent_kind").isInCollection(Agent.ROUTINE);
    return lines.where("wanted").withColumns(added).withColumn("is_routine", isRoutine);
  }

  /** A function with a small map is far cheaper to plan than a join, or a list of literals. */
  private static Column lookUp(Column key, Map<String, String> values, String otherwise) {
    if (values.isEmpty()) {
      return lit(otherwise).cast("string");
    }
    UDF1<String, String> find = text -> values.getOrDefault(text, otherwise);
    return udf(find, DataTypes.StringType).apply(key);
  }
}
