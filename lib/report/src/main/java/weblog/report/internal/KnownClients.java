package weblog.report.internal;

import static org.apache.spark.sql.functions.approx_count_distinct;

import java.util.List;
import java.util.function.Predicate;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.util.sketch.BloomFilter;

/**
 * Tells whether a text is a client in a log. A Bloom filter holds millions of them in a few
 * megabytes. It misses none, and only rarely takes other text for one.
 */
public final class KnownClients {
  private static final double FALSE_ALARMS = 1e-7;

  private KnownClients() {}

  /** Reads the hosts and the forwarded addresses twice. The test takes text in lower case. */
  public static Predicate<String> of(Dataset<Row> lines) {
    Dataset<Row> hosts =
        lines
            .selectExpr("explode(split(concat_ws(',', host, forwarded_for), ',')) AS listed")
            .selectExpr("lower(trim(listed)) AS host")
            .where("host NOT IN ('', 'unknown')");
    long count = hosts.agg(approx_count_distinct("host")).first().getLong(0);
    if (count == 0) {
      return text -> false;
    }
    // An RDD, as Spark SQL's own aggregate silently caps the size of a filter.
    long expected = count + count / 5 + 10_000;
    BloomFilter filter =
        hosts
            .queryExecution()
            .toRdd()
            .toJavaRDD()
            .coalesce(lines.sparkSession().sparkContext().defaultParallelism())
            .mapPartitions(
                rows -> {
                  BloomFilter part = BloomFilter.create(expected, FALSE_ALARMS);
                  rows.forEachRemaining(row -> part.putBinary(row.getUTF8String(0).getBytes()));
                  return List.of(part).iterator();
                })
            .reduce(BloomFilter::mergeInPlace);
    return filter::mightContainString;
  }
}
