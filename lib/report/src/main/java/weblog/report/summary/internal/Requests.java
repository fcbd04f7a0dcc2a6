package weblog.report.summary.internal;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;

/** Says which of a log's lines the report is about, and for each its time, client and site. */
final class Requests {
  /** Below this, Spark interprets its expressions in less time than it takes to compile them. */
  private static final long SMALL_LOG_BYTES = 5 << 20;

  /** The first of a list. A proxy writes "unknown" or nothing where it has no address. */
  private static final String FORWARDED_CLIENT =
      """
      coalesce(nullif(nullif(regexp_replace(trim(substring_index(forwarded_for, ',', 1)),
        '^(?:([0-9.]+):[0-9]+|\\\\[(.*)\\\\].*)$', '$1$2'), 'unknown'), ''), host)""";

  final Dates dates;
  final boolean mixedOffsets;
  final Dataset<Row> lines;
  final Overview overview;
  final Map<String, String> sitesOfFiles;
  final Dataset<Row> rows;

  static Requests of(Dataset<Row> lines, Dates dates) {
    long bytes = lines.queryExecution().optimizedPlan().stats().sizeInBytes().longValue();
    String mode = bytes < SMALL_LOG_BYTES ? "NO_CODEGEN" : "FALLBACK";
    lines.sparkSession().conf().set("spark.sql.codegen.factoryMode", mode);
    Requests first = new Requests(lines, dates, false);
    boolean mixed = dates.zone() == null && first.overview.hasMixedOffsets();
    return mixed ? new Requests(lines, dates.inUtc(), true) : first;
  }

  private Requests(Dataset<Row> read, Dates dates, boolean mixedOffsets) {
    this.dates = dates;
    this.mixedOffsets = mixedOffsets;
    lines = FileKinds.addTo(dates.addTo(read));
    overview = new Overview(lines);
    sitesOfFiles = SiteFiles.sites(overview.files());

    Map<String, String> kinds = new HashMap<>();
    overview.agents().forEach((text, agent) -> kinds.put(text, agent.kind()));
    Map<String, Column> added = new LinkedHashMap<>();
    added.put("host", expr(overview.hasForwardedClients() ? FORWARDED_CLIENT : "host"));
    added.put("agent_kind", lookUp("user_agent", kinds, "none"));
    added.put("site", coalesce(col("vhost"), lookUp("file_path", sitesOfFiles, null)));
    rows = lines.where("wanted").withColumns(added);
  }

  /** A function with a small map is far cheaper to plan than a join, or a list of literals. */
  private static Column lookUp(String column, Map<String, String> values, String otherwise) {
    if (values.isEmpty()) {
      return lit(otherwise).cast("string");
    }
    UDF1<String, String> find = key -> values.getOrDefault(key, otherwise);
    return udf(find, DataTypes.StringType).apply(col(column));
  }
}
