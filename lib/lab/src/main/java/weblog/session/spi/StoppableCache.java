package weblog.session.spi;

import java.io.Serializable;
import org.apache.spark.InterruptibleIterator;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.columnar.CachedBatch;
import org.apache.spark.sql.execution.columnar.DefaultCachedBatchSerializer;
import org.apache.spark.sql.internal.SQLConf;
import scala.collection.Iterator;
import scala.collection.immutable.Seq;
import scala.runtime.AbstractFunction1;

/**
 * Spark's cache, from which a cancelled task reads no further row. Spark's own looks only once in
 * 10,000 rows, and a runaway join takes minutes to get through those.
 */
public final class StoppableCache extends DefaultCachedBatchSerializer {
  private static final long serialVersionUID = 1;

  @Override
  public RDD<InternalRow> convertCachedBatchToInternalRow(
      RDD<CachedBatch> batches, Seq<Attribute> cached, Seq<Attribute> selected, SQLConf settings) {
    RDD<InternalRow> rows =
        super.convertCachedBatchToInternalRow(batches, cached, selected, settings);
    return rows.mapPartitionsInternal(new UntilCancelled(), false, rows.elementClassTag());
  }

  private static final class UntilCancelled
      extends AbstractFunction1<Iterator<InternalRow>, Iterator<InternalRow>>
      implements Serializable {
    private static final long serialVersionUID = 1;

    @Override
    public Iterator<InternalRow> apply(Iterator<InternalRow> rows) {
      return new InterruptibleIterator<>(TaskContext.get(), rows);
    }
  }
}
