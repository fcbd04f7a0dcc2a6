package weblog.exercises.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static weblog.exercises.internal.Request.DAY;
import static weblog.exercises.internal.Request.HOUR;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import weblog.parse.LogLine;

class LogPiecesTest {
  /** 12:00 on 4 October 2024. */
  private static final long NOON = 20_000 * DAY + 12 * HOUR;

  @Test
  void takesTheHoursAroundTheMostServerErrors() {
    LogPieces log =
        of(
            List.of(
                request(NOON - 3 * HOUR - 1, 200),
                request(NOON - 3 * HOUR, 200),
                request(NOON + 59, 503),
                request(NOON + 3 * HOUR, 404),
                request(NOON + 3 * HOUR, 404)));
    assertThat(log.summary()).contains("from 2024-10-04 09:00:00: 2 of the log's requests,");
    assertThat(ownLines(log))
        .containsExactly(
            "h - - [04/Oct/2024:09:00:00 +0000] \"GET /a HTTP/1.1\" 200 -",
            "h - - [04/Oct/2024:12:00:59 +0000] \"GET /a HTTP/1.1\" 503 -");
  }

  @Test
  void withoutServerErrorsItTakesTheBusiestHour() {
    LogPieces log =
        of(List.of(request(NOON, 200), request(NOON + DAY, 200), request(NOON + DAY, 200)));
    assertThat(log.summary()).contains("from 2024-10-05 09:00:00");
  }

  @Test
  void aClockThatWasNeverSetLeavesOnlyTheDrill() {
    LogPieces log = of(List.of(request(60, 503)));
    assertThat(log.summary()).contains("only the drill");
    assertThat(log.pieces()).hasSize(3).noneMatch(List::isEmpty);
    assertThat(ownLines(log)).isEmpty();
  }

  @Test
  void aBusyLogIsThinnedAndSaysSo() {
    LogPieces log =
        of(LongStream.range(0, 50_002).mapToObj(i -> request(NOON + i % HOUR, 200)).toList());
    assertThat(log.summary()).contains("25,001 of the log's requests (one in 2,");
  }

  @Test
  void anyRequestStaysOneRequest() {
    List<Request> odd =
        List.of(
            new Request("a b", "/x y/\"\\\n\u2028", 0, NOON),
            new Request("-", "", 400, NOON),
            new Request("::1", "/caf\u00e9/", 200, NOON));
    assertThat(ownLines(of(odd)))
        .map(line -> LogLine.parse(line).orElseThrow())
        .map(line -> line.host() + " " + line.endpoint() + " " + line.status())
        .containsExactly("a_b /x_y/____ 0", "-  400", "::1 /caf\u00e9/ 200");
  }

  private static Request request(long second, int status) {
    return new Request("h", "/a", status, second);
  }

  private static LogPieces of(List<Request> requests) {
    return LogPieces.of(requests::forEach);
  }

  private static List<String> ownLines(LogPieces log) {
    return log.pieces().stream()
        .flatMap(List::stream)
        .filter(line -> !line.contains("drill.example"))
        .toList();
  }
}
