package weblog.spark.internal;

import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCatalog;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.sources.RelationProvider;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import weblog.files.internal.ReadOptions;

/** Where Spark enters the data source, for {@code load} and for a table in the catalog. */
public final class AccessLogSource implements TableProvider, RelationProvider, DataSourceRegister {
  static final String NAME = "accesslog";

  /** Spark's service loader calls this. */
  public AccessLogSource() {}

  @Override
  public String shortName() {
    return NAME;
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    return Columns.SCHEMA;
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitions, Map<String, String> properties) {
    Map<String, String> options = new HashMap<>(properties);
    if (properties.containsKey(TableCatalog.PROP_PROVIDER)) {
      // A catalog mixes TBLPROPERTIES into the options, and loads a table even to drop it. So its
      // files are not listed until a query reads them.
      options
          .keySet()
          .removeIf(
              name ->
                  !ReadOptions.accepts(name)
                      && !properties.containsKey(TableCatalog.OPTION_PREFIX + name));
      return new AccessLogTable(SparkSession.active(), options);
    }
    AccessLogTable table = new AccessLogTable(SparkSession.active(), options);
    table.fixFiles();
    return table;
  }

  /** Spark 3.5 reads the tables of its catalog through this older interface. */
  @Override
  public BaseRelation createRelation(
      SQLContext context, scala.collection.immutable.Map<String, String> parameters) {
    Map<String, String> options = new HashMap<>();
    for (var pairs = parameters.iterator(); pairs.hasNext(); ) {
      var pair = pairs.next();
      options.put(pair._1(), pair._2());
    }
    return new Spark35Relation(context, options);
  }
}
