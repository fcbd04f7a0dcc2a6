package weblog.exercises.internal;

import static org.apache.spark.sql.functions.col;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.DataStreamWriter;
import weblog.Scratch;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;
import weblog.stream.internal.Player;

/** Judges a stream or a writer by the table that it gives when it is played. */
final class StreamResults implements Expected {
  /** What {@link #fetch} gives. A cell cannot make one, and so cannot pass without a stream. */
  private record Played(Object rows) {}

  private final Expected table;
  private final Function<Object, Optional<Dataset<Row>>> play;
  private final String otherKind;
  private final Supplier<Object> rightResult;

  private StreamResults(
      Expected table,
      Function<Object, Optional<Dataset<Row>>> play,
      String otherKind,
      Supplier<Object> rightResult) {
    this.table = table;
    this.play = play;
    this.otherKind = otherKind;
    this.rightResult = rightResult;
  }

  static Expected ofStream(Player player, String outputMode, Expected table) {
    return new StreamResults(
        table,
        result ->
            result instanceof Dataset<?> stream && stream.isStreaming()
                ? Optional.of(player.resultOf(stream, outputMode))
                : Optional.empty(),
        "That is no stream. Make it from one whose name ends in Stream.",
        () -> outputMode.equals("complete") ? grouped(streamOf(table)) : streamOf(table));
  }

  static Expected ofWriter(Player player, Expected table) {
    return new StreamResults(
        table,
        result ->
            result instanceof DataStreamWriter<?> writer
                ? Optional.of(player.resultOf(writer))
                : Optional.empty(),
        "That is no writer. Make it with writeStream(), and do not start it.",
        () ->
            streamOf(table)
                .writeStream()
                .option("path", player.outbox())
                .option("checkpointLocation", player.checkpoint()));
  }

  @Override
  public Object fetch(Object result) {
    return play.apply(result).<Object>map(rows -> new Played(table.fetch(rows))).orElse(result);
  }

  @Override
  public Optional<Fault> faultOf(Object result) {
    return fetch(result) instanceof Played played
        ? table.faultOf(played.rows())
        : Fault.of(otherKind);
  }

  @Override
  public Object rightResult() {
    return rightResult.get();
  }

  /** Returns a stream that has the right rows, all in its first batch. */
  private static Dataset<Row> streamOf(Expected table) {
    Dataset<?> rows = (Dataset<?>) table.rightResult();
    String folder = Scratch.newFolder() + "/rows";
    rows.coalesce(1).write().parquet(folder);
    return rows.sparkSession().readStream().schema(rows.schema()).parquet(folder);
  }

  /** The mode complete takes only a stream that groups. */
  private static Dataset<Row> grouped(Dataset<Row> stream) {
    Column[] all = Arrays.stream(stream.columns()).map(name -> col(name)).toArray(Column[]::new);
    return stream.groupBy(all).count().select(all);
  }
}
