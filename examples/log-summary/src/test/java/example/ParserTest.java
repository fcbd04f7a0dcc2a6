package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.LocalDateTime;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ParserTest {
  private static final String START = "192.0.2.7 - - [01/Aug/2025:23:59:07 -0400] ";

  @Test
  void readsEveryField() {
    LocalDateTime time = LocalDateTime.of(2025, 8, 1, 23, 59, 7);
    assertEquals(
        Optional.of(new LogLine("192.0.2.7", time, "/find?q=moon", 200, 1839)),
        Parser.parse(START + "\"GET /find?q=moon HTTP/1.1\" 200 1839"));
  }

  @Test
  void aDashIsASizeOfZero() {
    LogLine line = Parser.parse(START + "\"GET / HTTP/1.1\" 304 -").orElseThrow();
    assertEquals(0, line.size());
  }

  @Test
  void aRequestThatIsNotHttpHasNoEndpoint() {
    LogLine line = Parser.parse(START + "\"hello\" 400 226").orElseThrow();
    assertEquals("", line.endpoint());
  }

  @Test
  void aLineThatIsCutOffIsLeftOut() {
    assertEquals(Optional.empty(), Parser.parse(START + "\"GET /ind"));
  }

  @Test
  void aDateThatDoesNotExistIsLeftOut() {
    String line = "192.0.2.7 - - [31/Feb/2025:10:00:00 -0400] \"GET / HTTP/1.1\" 200 1839";
    assertEquals(Optional.empty(), Parser.parse(line));
  }
}
