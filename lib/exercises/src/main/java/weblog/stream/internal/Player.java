package weblog.stream.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.sql.types.StructType;
import weblog.Scratch;
import weblog.session.spi.SharedPlace;

/** Does the work of a {@code Replay}, and remembers each result, so a check need not play again. */
public final class Player {
  private static Player shared;

  /** Streams and writers are equal only to themselves. */
  private record Play(Object streamOrWriter, String how) {}

  private static final String WITH_RESTARTS = "with restarts";

  private final SparkSession spark = SharedPlace.session();
  private final String folder = Scratch.newFolder();
  private final Instant created = Instant.now();
  private final Map<Play, Dataset<Row>> results = new HashMap<>();
  private final List<List<String>> pieces;
  private int delivered;

  public Player(List<List<String>> pieces) {
    this.pieces = pieces;
    deliverTheRest();
  }

  /**
   * Returns the one that plays these pieces of a log, which a notebook's cells and checks share.
   */
  public static synchronized Player of(List<List<String>> pieces) {
    boolean fits =
        shared != null
            && shared.spark.equals(SharedPlace.session())
            && shared.pieces.equals(pieces);
    if (!fits) {
      shared = new Player(pieces);
    }
    return shared;
  }

  public String inbox() {
    return folder + "/inbox";
  }

  public String outbox() {
    return folder + "/outbox";
  }

  public String checkpoint() {
    return folder + "/checkpoint";
  }

  /** Returns what the stream gave when it was played in this mode, and plays it if it was not. */
  public Dataset<Row> resultOf(Dataset<?> stream, String outputMode) {
    Dataset<Row> known = results.get(new Play(stream, outputMode));
    return known == null ? play(stream, outputMode, progress -> {}) : known;
  }

  /**
   * Returns what the writer stored when it was played with restarts, and plays it if it was not.
   */
  public Dataset<Row> resultOf(DataStreamWriter<?> writer) {
    Dataset<Row> known = results.get(new Play(writer, WITH_RESTARTS));
    return known == null ? playWithRestarts(writer, progress -> {}) : known;
  }

  public void play(DataStreamWriter<?> writer, Consumer<String> afterEachPiece) {
    require(writer);
    writer.trigger(Trigger.ProcessingTime(0)).option("checkpointLocation", checkpoint());
    rewind();
    try (RunningQuery query = RunningQuery.start(spark, writer)) {
      while (deliverNext()) {
        afterEachPiece.accept("Piece " + delivered + ": " + query.catchUp());
      }
    } finally {
      deliverTheRest();
    }
  }

  public Dataset<Row> play(Dataset<?> stream, String outputMode, Consumer<String> afterEachPiece) {
    require(stream);
    if (!stream.isStreaming()) {
      throw new IllegalArgumentException(
          "This DataFrame is no stream. Make it from one that comes from spark.readStream().");
    }
    String name = "replay_" + UUID.randomUUID().toString().replace("-", "");
    try {
      play(
          stream.writeStream().format("memory").queryName(name).outputMode(outputMode),
          afterEachPiece);
      return remember(new Play(stream, outputMode), spark.table(name));
    } finally {
      spark.catalog().dropTempView(name);
    }
  }

  public Dataset<Row> playWithRestarts(DataStreamWriter<?> writer, Consumer<String> afterEachRun) {
    require(writer);
    writer.trigger(Trigger.AvailableNow());
    rewind();
    StructType columns = null;
    try {
      while (deliverNext()) {
        try (RunningQuery query = RunningQuery.start(spark, writer)) {
          afterEachRun.accept("Start " + delivered + ": " + query.runToItsEnd());
          columns = query.columns();
        }
      }
      requireCheckpoint();
      Outbox written = new Outbox(spark, files(), new Path(outbox()));
      return remember(new Play(writer, WITH_RESTARTS), written.read(columns));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + folder + ": " + e.getMessage(), e);
    } finally {
      deliverTheRest();
    }
  }

  /** A variable is null when its cell has thrown, as an unanswered exercise does. */
  private static void require(Object streamOrWriter) {
    if (streamOrWriter == null) {
      throw new IllegalArgumentException(
          "Nothing to play: its exercise is not answered yet, or its cell failed.");
    }
  }

  /** Copies the rows, as the next play empties the folder that they may come from. */
  private Dataset<Row> remember(Play play, Dataset<Row> table) {
    Dataset<Row> copy = spark.createDataFrame(table.collectAsList(), table.schema());
    results.put(play, copy);
    return copy;
  }

  /** Spark may keep a checkpoint in a folder of the query's name. */
  private void requireCheckpoint() throws IOException {
    if (files().globStatus(new Path(checkpoint(), "{offsets,*/offsets}")).length == 0) {
      throw new IllegalStateException(
          "The query kept no checkpoint in replay.checkpoint(). Set checkpointLocation to that.");
    }
  }

  private void rewind() {
    try {
      for (String used : List.of(inbox(), outbox(), checkpoint())) {
        files().delete(new Path(used), true);
      }
      files().mkdirs(new Path(inbox()));
      delivered = 0;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot empty " + folder + ": " + e.getMessage(), e);
    }
  }

  /** A piece is written beside the inbox and then moved in, so no query sees half of it. */
  private boolean deliverNext() {
    // Hadoop may swallow Stop's interrupt while it writes a file.
    if (Thread.interrupted()) {
      throw ExceptionUtils.asRuntimeException(new InterruptedException("The replay was stopped."));
    }
    if (delivered == pieces.size()) {
      return false;
    }
    Path draft = new Path(folder, "draft");
    Path file = new Path(inbox(), "piece-" + (delivered + 1) + ".log");
    try {
      try (OutputStream out = files().create(draft)) {
        for (String line : pieces.get(delivered)) {
          out.write((line + "\n").getBytes(StandardCharsets.UTF_8));
        }
      }
      files().setTimes(draft, timeOfPiece(delivered), -1);
      if (!files().mkdirs(file.getParent()) || !files().rename(draft, file)) {
        throw new IOException("the file system refuses it");
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + file + ": " + e.getMessage(), e);
    }
    delivered++;
    return true;
  }

  /**
   * A query that finds several files takes them in order of modification time. Pieces are written
   * too quickly for the clock to tell them apart, so each gets a second of its own.
   */
  private long timeOfPiece(int index) {
    return created.minusSeconds(pieces.size() - index).toEpochMilli();
  }

  /** Leaves the inbox full for a query that reads it as a plain table. */
  private void deliverTheRest() {
    while (delivered < pieces.size()) {
      deliverNext();
    }
  }

  private FileSystem files() throws IOException {
    return new Path(folder).getFileSystem(spark.sparkContext().hadoopConfiguration());
  }
}
