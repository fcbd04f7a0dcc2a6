package weblog.stream;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.DataStreamWriter;
import weblog.display.Display;
import weblog.exercises.internal.LogPieces;
import weblog.stream.internal.Player;
import weblog.table.spi.LabLog;

/**
 * Puts lines into a folder piece by piece, and lets a streaming query finish with each piece before
 * the next arrives. So the query gives the same result on every run.
 *
 * <p>Each play starts from empty folders, and stops its query at the end, on an error and on Stop.
 */
public final class Replay {
  private final Player player;

  private Replay(Player player) {
    this.player = player;
  }

  /**
   * Returns six hours of the notebook's log in three pieces, in the Common Log Format, and says
   * which hours they are. Among the lines are those of a drill, of which some arrive late.
   */
  public static Replay ofLog() {
    LogPieces log = LogPieces.read(LabLog.current().snapshot());
    Display.note(log.summary());
    return new Replay(Player.of(log.pieces()));
  }

  /** Returns a replay of your own pieces, each a list of lines. */
  @SafeVarargs
  @SuppressWarnings("varargs") // The array is only read.
  public static Replay of(List<String>... pieces) {
    if (pieces.length == 0) {
      throw new IllegalArgumentException("A replay needs at least one piece.");
    }
    return new Replay(new Player(Arrays.stream(pieces).map(List::copyOf).toList()));
  }

  /** Returns the folder in which the pieces arrive. Between plays it holds them all. */
  public String inbox() {
    return player.inbox();
  }

  /** Returns a folder for a query to write to. */
  public String outbox() {
    return player.outbox();
  }

  /** Returns a folder for a query's checkpoint. */
  public String checkpoint() {
    return player.checkpoint();
  }

  /** Starts a query, and runs some code each time that it has finished with a piece. */
  public void play(DataStreamWriter<?> writer, Runnable afterEachPiece) {
    player.play(writer, progress -> afterEachPiece.run());
  }

  /**
   * Plays a stream into a table in memory, which it returns, and prints a line for each piece.
   *
   * @param outputMode {@code "complete"}, {@code "append"} or {@code "update"}
   */
  public Dataset<Row> play(Dataset<?> stream, String outputMode) {
    return player.play(stream, outputMode, System.out::println);
  }

  /**
   * Starts a query anew for each piece and stops it again, and prints a line for each start.
   * Returns the Parquet files that it wrote to {@link #outbox}, as a table in memory.
   */
  public Dataset<Row> playWithRestarts(DataStreamWriter<?> writer) {
    return player.playWithRestarts(writer, System.out::println);
  }
}
