package weblog.exercises.internal;

import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import weblog.parse.LogLine;
import weblog.stream.internal.Player;

/** The replay of a log, and the requests that the notebook's {@code requestsIn} makes of it. */
final class Replayed {
  private static Replayed latest;

  private final Requests log;
  private final LogPieces lines;
  private final List<List<Request>> pieces;

  private Replayed(Requests log) {
    this.log = log;
    lines = LogPieces.of(log::forEach);
    pieces = lines.pieces().stream().map(Replayed::parse).toList();
  }

  /** The checks and their slips all ask for that of the same log. */
  static synchronized Replayed of(Requests log) {
    if (latest == null || !latest.log.equals(log)) {
      latest = new Replayed(log);
    }
    return latest;
  }

  List<List<Request>> pieces() {
    return pieces;
  }

  Requests requests() {
    return new Requests(action -> pieces.forEach(piece -> piece.forEach(action)));
  }

  Player player() {
    return Player.of(lines.pieces());
  }

  private static List<Request> parse(List<String> lines) {
    return lines.stream()
        .map(LogLine::parse)
        .flatMap(Optional::stream)
        .map(Replayed::request)
        .toList();
  }

  private static Request request(LogLine line) {
    long second = line.time().toLocalDateTime().toEpochSecond(ZoneOffset.UTC);
    return new Request(line.host(), line.endpoint(), line.status(), second);
  }
}
