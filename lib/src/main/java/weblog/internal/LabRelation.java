package weblog.internal;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.Not;
import org.apache.spark.sql.sources.PrunedFilteredScan;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import weblog.internal.LabChunk.Totals;

/**
 * The lab's table, kept as an RDD of {@link LabChunk}s. {@code cache()} would take the reader's
 * batches apart into rows only to build columns again, which takes longer than parsing them.
 */
final class LabRelation extends BaseRelation implements PrunedFilteredScan {
  private final SparkSession spark;
  private final JavaRDD<LabChunk> chunks;
  private final Totals totals;

  /** Reads the files of an {@code accesslog} DataFrame, now. */
  LabRelation(Dataset<Row> lines, StorageLevel level) {
    spark = lines.sparkSession();
    chunks =
        lines
            .select("_lab_host", "_lab_path", "_lab_status", "_lab_content_size", "_lab_time")
            .queryExecution()
            .sparkPlan()
            .collectLeaves()
            .head()
            .executeColumnar()
            .toJavaRDD()
            .map(LabChunk::new)
            .setName("logsDf")
            .persist(level);
    totals = chunks.map(LabChunk::totals).fold(Totals.NONE, Totals::plus);
  }

  Totals totals() {
    return totals;
  }

  @Override
  public SQLContext sqlContext() {
    return spark.sqlContext();
  }

  @Override
  public StructType schema() {
    return LabChunk.SCHEMA;
  }

  @Override
  public long sizeInBytes() {
    return totals.bytes();
  }

  /** The rows are in Spark's internal form already. */
  @Override
  public boolean needConversion() {
    return false;
  }

  @Override
  @SuppressWarnings("unchecked") // This is how Spark takes rows that need no conversion.
  public RDD<Row> buildScan(String[] names, Filter[] filters) {
    StructType columns =
        new StructType(Arrays.stream(names).map(schema()::apply).toArray(StructField[]::new));
    Status wanted = Status.of(filters);
    RDD<?> rows = chunks.flatMap(chunk -> chunk.rows(columns, wanted)).rdd();
    return (RDD<Row>) rows;
  }

  @Override
  public String toString() {
    return "logsDf";
  }

  /** Spares Spark the rows that a test of the status rules out. It still applies every filter. */
  private record Status(int code, boolean equal) implements IntPredicate, Serializable {
    private static final Status ANY = new Status(-1, false);

    static Status of(Filter[] filters) {
      for (Filter filter : filters) {
        if ((filter instanceof Not not ? not.child() : filter) instanceof EqualTo test
            && test.attribute().equals("status")
            && test.value() instanceof Integer code) {
          return new Status(code, filter instanceof EqualTo);
        }
      }
      return ANY;
    }

    @Override
    public boolean test(int status) {
      return (status == code) == equal;
    }
  }
}
