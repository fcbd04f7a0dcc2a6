package weblog.stream;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.testing.LabSpark;
import weblog.testing.Printed;

@Tag("spark")
class ReplayTest {
  private final SparkSession spark = LabSpark.session();
  private final Map<String, String> settingsBefore = settings();
  private final Replay replay = Replay.of(List.of("1", "2"), List.of("three"));
  private final Dataset<Row> lines = spark.readStream().text(replay.inbox());

  @AfterEach
  void nothingIsLeftBehind() {
    Thread.interrupted();
    assertThat(spark.streams().active()).isEmpty();
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("stream execution thread"));
    assertThat(settings()).isEqualTo(settingsBefore);
  }

  @Test
  void eachPlayStartsFromTheFirstPiece() {
    DataStreamWriter<Row> writer = lines.writeStream().format("memory").queryName("seen");
    List<Long> counts = new ArrayList<>();
    replay.play(writer, () -> counts.add(spark.table("seen").count()));
    replay.play(writer, () -> counts.add(spark.table("seen").count()));
    assertThat(counts).containsExactly(2L, 3L, 2L, 3L);
  }

  @Test
  void aRestartReadsOnlyTheNewPiece() {
    DataStreamWriter<Row> writer = toTheOutbox(lines);
    String printed =
        Printed.by(() -> assertThat(replay.playWithRestarts(writer).count()).isEqualTo(3));
    assertThat(printed.lines()).containsExactly("Start 1: 2 lines read", "Start 2: 1 line read");
  }

  @Test
  void aPartitionedOutboxHasTheStreamsColumnsEvenWithoutARow() {
    Dataset<Row> sized = lines.selectExpr("length(value) AS size", "value");
    Dataset<Row> some = replay.playWithRestarts(toTheOutbox(sized).partitionBy("size"));
    assertThat(some.collectAsList())
        .map(Row::toString)
        .containsExactlyInAnyOrder("[1,1]", "[1,2]", "[5,three]");

    Dataset<Row> none =
        replay.playWithRestarts(toTheOutbox(sized.filter("size > 5")).partitionBy("size"));
    assertThat(none.columns()).containsExactly("size", "value");
    assertThat(none.count()).isZero();
  }

  @Test
  void aCheckpointMayHaveAFolderOfItsOwnButTheResultsMayNot() {
    DataStreamWriter<Row> writer =
        toTheOutbox(lines)
            .option("checkpointLocation", replay.checkpoint() + "/lines")
            .option("path", replay.outbox() + "/lines");
    assertThatThrownBy(() -> replay.playWithRestarts(writer))
        .hasMessageContaining("the outbox itself");
  }

  private DataStreamWriter<Row> toTheOutbox(Dataset<Row> stream) {
    return stream
        .writeStream()
        .option("path", replay.outbox())
        .option("checkpointLocation", replay.checkpoint());
  }

  /** Spark gives a query the oldest file first, and some file systems keep only whole seconds. */
  @Test
  void eachPieceInTheInboxIsOlderThanTheNext() {
    Replay three = Replay.of(List.of("1"), List.of("2"), List.of("3"));
    Dataset<Row> files =
        spark
            .read()
            .text(three.inbox())
            .selectExpr("bigint(_metadata.file_modification_time)", "value")
            .orderBy("value");
    assertThat(files.collectAsList().stream().map(file -> file.getLong(0)).toList())
        .hasSize(3)
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void aQueryThatSparkRefusesGivesSparksOwnError() {
    assertThatThrownBy(() -> replay.play(lines, "complete")).isInstanceOf(AnalysisException.class);
    assertThat(spark.read().text(replay.inbox()).count()).isEqualTo(3);
  }

  @Test
  void aQueryThatFailsOnALaterPieceGivesTheCause() {
    assertThatThrownBy(() -> replay.play(lines.select(col("value").cast("int")), "append"))
        .hasMessageContaining("CAST_INVALID_INPUT");
  }

  @Test
  void anErrorInTheCellsOwnCodeStopsTheQuery() {
    Runnable fails = () -> spark.table("no_such_table");
    assertThatThrownBy(() -> replay.play(lines.writeStream().format("noop"), fails))
        .hasMessageContaining("no_such_table");
  }

  @Test
  void stopEndsTheQuery() {
    Runnable pressStop = Thread.currentThread()::interrupt;
    assertThatThrownBy(() -> replay.play(lines.writeStream().format("noop"), pressStop))
        .isInstanceOf(InterruptedException.class);
  }

  @Test
  void aQueryThatIsStoppedFromOutsideGivesNoHalfResult() {
    Runnable stopIt =
        () -> assertThatCode(spark.streams().active()[0]::stop).doesNotThrowAnyException();
    assertThatThrownBy(() -> replay.play(lines.writeStream().format("noop"), stopIt))
        .hasMessageContaining("was stopped");
  }

  @Test
  void whatCannotBePlayedIsRefusedInPlainWords() {
    assertThatThrownBy(() -> replay.play(spark.range(1), "append"))
        .hasMessageContaining("no stream");
    assertThatThrownBy(() -> replay.playWithRestarts(null))
        .hasMessageContaining("not answered yet");
  }

  private Map<String, String> settings() {
    return scala.jdk.javaapi.CollectionConverters.asJava(spark.conf().getAll());
  }
}
