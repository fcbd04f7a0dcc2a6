package weblog.kernel.warmup.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weblog.testing.LabSpark;

@Tag("spark")
class RoundTest {
  @Test
  void aCancelledRoundRunsNoMoreJobsAndLeavesNoCacheOrView(@TempDir Path folder)
      throws IOException {
    String line = "a - - [01/Aug/2025:10:00:00 -0400] \"GET / HTTP/1.0\" 200 1\n";
    Path log = Files.writeString(folder.resolve("access.log"), line);
    SparkSession spark = LabSpark.session();
    SparkContext context = spark.sparkContext();
    int caches = context.getPersistentRDDs().size();
    try (Round round = new Round(spark)) {
      Dataset<Row> hosts = round.read(log).select("host").cache();
      hosts.createOrReplaceTempView("hosts");
      hosts.count();
      assertThat(context.getPersistentRDDs().size()).isEqualTo(caches + 1);
      round.cancel();
      assertThatThrownBy(hosts::count).hasMessageContaining("cancelled");
    } finally {
      context.clearJobGroup();
      context.clearJobTags();
    }
    assertThat(context.getPersistentRDDs().size()).isEqualTo(caches);
    assertThat(spark.catalog().tableExists("hosts")).isFalse();
  }
}
