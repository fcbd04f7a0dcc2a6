package weblog.exercises.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static weblog.exercises.internal.Judge.PASSES;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import scala.Tuple2;

class Part6KeyTest extends ClauseTests {
  private static final Comparator<Tuple2<String, Long>> HIGHEST_FIRST =
      (Comparator<Tuple2<String, Long>> & Serializable) (a, b) -> Long.compare(b._2(), a._2());

  @Override
  List<Attempts> clauses(Judge log) {
    return List.of(
        Attempts.inJava("6f")
            .right(topTen(status -> status != 200))
            .right(
                spark -> not200(spark).collect().stream().sorted(HIGHEST_FIRST).limit(10).toList())
            .wrong("errors only", topTen(status -> status >= 400), "not 200")
            .wrong("2xx is fine", topTen(status -> status / 100 != 2), "not 200")
            .wrong("1xx is fine", topTen(status -> status > 200), "not 200")
            .wrong("every status", topTen(status -> true), "Only requests whose status is not 200")
            .wrong("lowest first", spark -> not200(spark).top(10, HIGHEST_FIRST), "highest")
            .wrong("no order", spark -> not200(spark).take(10), "highest")
            .wrong("twenty", spark -> not200(spark).takeOrdered(20, HIGHEST_FIRST), "too many"),
        Attempts.inJava("6g")
            .right(spark -> hosts(spark).distinct().count())
            .right(spark -> hosts(spark).countByValue().size())
            .wrong("repeats", spark -> hosts(spark).count(), "different hosts"));
  }

  @Test
  void onOddLinesWhatTheNotebooksParserFindsIsRightToo(@TempDir Path folder) throws IOException {
    Judge log =
        TestLogs.of(
            folder.resolve("odd.log"),
            List.of(
                TestLogs.line("a", "05:10:00:00", "/caf\\xc3\\xa9", 404),
                TestLogs.line("b", "05:10:00:00", "/a", 200).replace("- -", "- Ada Lovelace"),
                TestLogs.line("c", "32:10:00:00", "/a", 404)));
    for (String spelling : List.of("/caf\u00e9", "/caf\\xc3\\xa9")) {
      assertThat(log.verdict("6f.rows", List.of(new Tuple2<>(spelling, 1L)))).isEqualTo(PASSES);
    }
    assertThat(log.verdict("6f.rows", List.of(new Tuple2<>("/a", 1L)))).isNotEqualTo(PASSES);
    assertThat(List.of(1L, 2L)).allMatch(hosts -> log.verdict("6g", hosts).equals(PASSES));
    assertThat(log.verdict("6g", 3L)).contains("different hosts");
  }

  private static Attempts.Work topTen(Function<Integer, Boolean> counted) {
    return spark -> counts(spark, counted).takeOrdered(10, HIGHEST_FIRST);
  }

  private static JavaPairRDD<String, Long> not200(SparkSession spark) {
    return counts(spark, status -> status != 200);
  }

  private static JavaPairRDD<String, Long> counts(
      SparkSession spark, Function<Integer, Boolean> counted) {
    return spark
        .sql("SELECT path, status FROM logs")
        .javaRDD()
        .filter(request -> counted.call(request.getInt(1)))
        .mapToPair(request -> new Tuple2<>(request.getString(0), 1L))
        .reduceByKey(Long::sum);
  }

  private static JavaRDD<String> hosts(SparkSession spark) {
    return spark.table("logs").select("host").as(Encoders.STRING()).javaRDD();
  }
}
