package weblog.check.spi;

import java.util.Optional;
import org.apache.spark.api.java.JavaRDDLike;
import org.apache.spark.sql.Dataset;

/** Tells by its storage level whether a DataFrame or RDD is cached. */
public final class Caching {
  private static final Fault NOT_CACHED =
      new Fault(
          Fault.Code.NOT_CACHED,
          "It is not cached. Call cache() last: each call after it makes a new, uncached result.",
          "");

  private Caching() {}

  public static Optional<Fault> faultOf(Object data) {
    return isCached(data) ? Optional.empty() : Optional.of(NOT_CACHED);
  }

  private static boolean isCached(Object data) {
    if (data instanceof Dataset<?> df) {
      return df.storageLevel().isValid();
    }
    return data instanceof JavaRDDLike<?, ?> rdd && rdd.getStorageLevel().isValid();
  }
}
