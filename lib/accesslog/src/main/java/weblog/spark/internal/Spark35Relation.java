package weblog.spark.internal;

import java.util.Map;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.PrunedScan;
import org.apache.spark.sql.types.StructType;

/** A catalog table on Spark 3.5. Each query on it is a new {@code load}. */
final class Spark35Relation extends BaseRelation implements PrunedScan {
  private final SQLContext context;
  private final Map<String, String> options;

  Spark35Relation(SQLContext context, Map<String, String> options) {
    this.context = context;
    this.options = options;
  }

  @Override
  public SQLContext sqlContext() {
    return context;
  }

  @Override
  public StructType schema() {
    return Columns.SCHEMA;
  }

  @Override
  public RDD<Row> buildScan(String[] columns) {
    return context
        .sparkSession()
        .read()
        .format(AccessLogSource.NAME)
        .options(options)
        .load()
        .selectExpr(columns)
        .rdd();
  }
}
