package weblog.kernel.cluster.internal;

import java.io.IOException;
import java.io.Serializable;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.scheduler.MapStatus;
import org.apache.spark.shuffle.BaseShuffleHandle;
import org.apache.spark.shuffle.ShuffleHandle;
import org.apache.spark.shuffle.ShuffleWriteMetricsReporter;
import org.apache.spark.shuffle.ShuffleWriter;
import org.apache.spark.shuffle.sort.SortShuffleManager;
import scala.Option;
import scala.Product2;
import scala.collection.BufferedIterator;
import scala.collection.Iterator;

/**
 * Spark's usual shuffle, which first makes sure that a task's first key has the same hashCode on
 * the driver. An enum's differs in each process, and Spark would then count one key as several.
 */
public final class KeyCheckingShuffle extends SortShuffleManager {
  /** The driver answers whether it would send this key to the same partition. */
  static final class Sample implements Serializable {
    private static final long serialVersionUID = 1;

    private final byte[] key;
    private final int hashCode;

    Sample(Object key) throws IOException {
      this.key = Serialised.bytesOf(key, part -> {});
      hashCode = key.hashCode();
    }

    /** Two copies differ if a class has no hashCode of its own. That is so in local mode too. */
    boolean fitsHere(ClassLoader classes) {
      try {
        int here = Serialised.read(key, classes).value().hashCode();
        return here == hashCode || here != Serialised.read(key, classes).value().hashCode();
      } catch (IOException | ClassNotFoundException | RuntimeException e) {
        // Only executors need a key's class, so this must not fail a job.
        return true;
      }
    }
  }

  public KeyCheckingShuffle(SparkConf conf) {
    super(conf);
  }

  @Override
  public <K, V> ShuffleWriter<K, V> getWriter(
      ShuffleHandle handle, long map, TaskContext task, ShuffleWriteMetricsReporter metrics) {
    ShuffleWriter<K, V> writer = super.getWriter(handle, map, task, metrics);
    if (!(((BaseShuffleHandle<?, ?, ?>) handle).dependency().partitioner()
            instanceof HashPartitioner byHash
        && byHash.numPartitions() > 1)) {
      return writer;
    }
    return new ShuffleWriter<>() {
      @Override
      public void write(Iterator<Product2<K, V>> records) throws IOException {
        BufferedIterator<Product2<K, V>> all = records.buffered();
        if (all.hasNext()) {
          check(all.head()._1());
        }
        writer.write(all);
      }

      @Override
      public Option<MapStatus> stop(boolean success) {
        return writer.stop(success);
      }

      @Override
      public long[] getPartitionLengths() {
        return writer.getPartitionLengths();
      }
    };
  }

  private static void check(Object key) {
    try {
      boolean isPlain = key == null || key instanceof String || key instanceof Number;
      if (!isPlain && CellPlugin.askTheDriver(new Sample(key)).equals(false)) {
        throw new IllegalArgumentException(
            "The key %s has another hashCode in each process, as an enum has,".formatted(key)
                + " so equal keys would not meet. Put the enum's name() into the key instead.");
      }
    } catch (IOException ignored) {
      // Kryo can shuffle a key that Java cannot serialise, and that key goes unchecked.
    }
  }
}
