package weblog.parse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static weblog.parse.ParsedFields.expected;
import static weblog.parse.ParsedFields.fields;
import static weblog.testing.Logs.TIME;

import java.time.OffsetDateTime;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import weblog.testing.Logs;

/** Odd lines of the formats that need no logFormat. */
class DetectionTest {
  private static final String REST = " " + TIME + " \"GET / HTTP/1.1\" 200 12";
  private static final String HEAD = "192.0.2.1 - - " + TIME + " ";
  private static final String IIS =
      "#Fields: date time c-ip cs-method cs-uri-stem cs-uri-query sc-status sc-bytes time-taken"
          + " cs(User-Agent) s-port";

  static Stream<Arguments> commonLines() {
    return Stream.of(
        arguments("192.0.2.1 - a [b] c" + REST, "user=a [b] c"),
        arguments("192.0.2.1 - x " + TIME + REST, "host=192.0.2.1|user=x " + TIME),
        arguments("192.0.2.1 - \"\"" + REST, "user="),
        arguments("192.0.2.1 - - x" + REST, "host=192.0.2.1|user=- x"),
        arguments("192.0.2.1 frank jo ann" + REST, "ident=frank|user=jo ann"),
        arguments("192.0.2.1" + REST, "host=192.0.2.1|status=200"),
        arguments(
            "a.example:80 192.0.2.1 - jo ann" + REST, "vhost=a.example|host=192.0.2.1|user=jo ann"),
        arguments("a.example:80 pc.example - -" + REST, "vhost=a.example|host=pc.example"),
        arguments("a.example 192.0.2.1, 192.0.2.2 - -" + REST, "vhost=a.example|host=192.0.2.1"),
        arguments("[2001:db8::1]:443 - -" + REST, "host=2001:db8::1"),
        arguments("::1 - -" + REST, "host=::1"),
        arguments("unix: - -" + REST, "host=unix:"),
        arguments(
            "  192.0.2.1\t-\t-\t" + TIME + "\t\"GET /a HTTP/1.1\"\t200\t12  ", "path=/a|size=12"),
        arguments(
            "h - - [2024-03-05T10:00:00.25+01:00] \"GET /\" 200 1",
            "time=2024-03-05T10:00:00.250+01:00"),
        arguments(
            "h - - [31/Dec/2016:23:59:60 +0000] \"GET /\" 200 1", "time=2016-12-31T23:59:59Z"),
        arguments(HEAD + "\"GET /\" 000 0", "status=0"),
        arguments(HEAD + "\"GET /a\\\" 200 1 x HTTP/1.1\" 404 2", "path=/a\" 200 1 x|status=404"),
        arguments(HEAD + "\"GET /a\\\\\" 404 2", "path=/a\\|status=404"),
        arguments(HEAD + "\"GET /a\\\" 404 -", "path=/a\\|status=404"),
        arguments(HEAD + "\"GET /a? HTTP/1.1\" 200 1", "path=/a|query="),
        arguments(HEAD + "\"OPTIONS * RTSP/1.0\" 400 1", "path=*|protocol=RTSP/1.0"),
        arguments(HEAD + "\"GET /\\xe4\\xe5\\n\\x22 HTTP/1.1\" 200 1", "path=/\\xe4\\xe5\\n\""),
        arguments(HEAD + "\"GET /\" 200 1 \"a\\\\\" \"b\"", "referrer=a\\|agent=b"),
        arguments(
            HEAD + "\"GET /\" 200 1 \"r\" \"Mozilla/5.0 (cut", "referrer=r|agent=Mozilla/5.0 (cut"),
        arguments(HEAD + "\"GET /\" 200 1 \"-\" \"a\" 1234 x=y", "agent=a"));
  }

  @ParameterizedTest
  @MethodSource
  void commonLines(String line, String values) {
    assertThat(fields(null, line))
        .doesNotContainKey("error")
        .containsAllEntriesOf(expected(values));
  }

  static Stream<Arguments> rejects() {
    return Stream.of(
        arguments("hello", "no [time]"),
        arguments("h - - [29/Feb/2023:10:00:00 +0000] \"GET /\" 200 1", "no such date"),
        arguments("h - - [05/Mar/2024:24:00:00 +0000] \"GET /\" 200 1", "no such date"),
        arguments("h - - [05/Mar/2024:10:00:00 +9900] \"GET /\" 200 1", "no such date"),
        arguments(HEAD + "\"GET /\" 200", "no status and size"),
        arguments(HEAD + "\"GET /\" 200 99999999999999999999", "no status and size"),
        arguments("Mar  5 10:00:00 web nginx 192.0.2.1 - -" + REST, "unknown fields"),
        arguments("{\"level\":\"info\",\"ts\":1709632800.5,\"msg\":\"serving\"}", "no request"),
        arguments(
            "{\"ts\":1709632800,\"request\":{\"uri\":\"/\"},\"status\":502,\"logger\":\"http.log.error\"}",
            "no request"),
        arguments("{\"ts\":1709632800,\"status\":2", "cut off"),
        arguments("{nope}", "not valid JSON"));
  }

  @ParameterizedTest
  @MethodSource
  void rejects(String line, String reason) {
    assertThat(fields(null, Logs.line("/before"), line)).containsOnlyKeys("error");
    assertThat(fields(null, line).get("error")).contains(reason);
  }

  @Test
  void aNumberAfterTheAgentIsNoForwardedList() {
    assertThat(fields(null, HEAD + "\"GET /\" 200 1 \"-\" \"a\" \"0.003\""))
        .doesNotContainKey("forwarded");
  }

  @Test
  void iis() {
    assertThat(
            fields(
                null, IIS, "2024-03-05 10:00:00 192.0.2.1 GET /a q=1 404 9 15 A+(b;++http://c) 80"))
        .isEqualTo(
            expected(
                "host=192.0.2.1|time=2024-03-05T10:00Z|method=GET|path=/a|query=q=1|status=404|size=9"
                    + "|agent=A (b; +http://c)|ms=15.0|extra:s-port=80"));
  }

  @Test
  void fieldsChangeAndOtherFormatsMixIn() {
    String[] lines = {IIS, "#Date: 2024-03-05 00:00:00", "#Fields: time sc-status", "10:00:01 301"};
    assertThat(fields(null, lines)).isEqualTo(expected("time=2024-03-05T10:00:01Z|status=301"));
    assertThat(fields(null, IIS, Logs.line("/x"))).containsEntry("path", "/x");
    assertThat(fields(null, IIS, "2024-03-05 10:00:00 192.0.2.1 GET")).containsKey("error");
  }

  @Test
  void cloudFrontCountsSecondsAndEncodesAgents() {
    String header =
        "#Fields: date time x-edge-location sc-status cs(Host) cs(User-Agent) x-host-header time-taken";
    assertThat(
            fields(
                null,
                header,
                "2024-03-05\t10:00:00\tLAX1\t200\td.example\tA%20(b+c)\twww.example\t2"))
        .containsAllEntriesOf(expected("agent=A (b+c)|vhost=www.example|ms=2000.0"));
  }

  static Stream<Arguments> jsonLines() {
    return Stream.of(
        arguments(
            "{'ts':1709632800.25,'request':{'remote_ip':'10.0.0.1','client_ip':'192.0.2.1','method':'GET',"
                + "'host':'a.example:443','uri':'/a?b','headers':{'User-Agent':['x']}},'duration':0.007,"
                + "'size':5,'status':200}",
            "host=192.0.2.1|time=2024-03-05T10:00:00.250Z|vhost=a.example|path=/a|query=b|agent=x|ms=7.0"),
        arguments(
            "{'ClientHost':'192.0.2.1','DownstreamContentSize':5,'DownstreamStatus':404,'Duration':1500000,"
                + "'RequestPath':'/a','StartLocal':'2024-03-05T11:00:00.123456789+01:00','RouterName':'r'}",
            "status=404|size=5|ms=1.5|path=/a|time=2024-03-05T11:00:00.123456+01:00|extra:RouterName=r"),
        arguments(
            "{'time_local':'05/Mar/2024:10:00:00 +0000','request':'GET /caf\\xC3\\xA9 HTTP/1.1',"
                + "'status':'200','body_bytes_sent':'7','http_user_agent':'cut",
            "path=/café|status=200|size=7"));
  }

  @ParameterizedTest
  @MethodSource
  void jsonLines(String line, String values) {
    assertThat(fields(null, line.replace('\'', '"'))).containsAllEntriesOf(expected(values));
  }

  @Test
  void thePublicFunctionsFollowTheClassicRules() {
    OffsetDateTime time = OffsetDateTime.parse("1995-08-01T00:00:01-04:00");
    assertThat(LogLine.parse("h - - [01/Aug/1995:00:00:01 -0400] \"GET /a?b HTTP/1.0\" 404 -"))
        .contains(new LogLine("h", "-", "-", time, "GET", "/a?b", "HTTP/1.0", 404, 0));
    assertThat(LogLine.parse(HEAD + "\"GET /a\" 200 1").orElseThrow().endpoint()).isEmpty();
    assertThat(LogLine.parse("no request")).isEmpty();
    assertThat(LogTime.parse("[01/Aug/1995:00:00:01 -0400]")).contains(time);
    assertThat(LogTime.parse("31/Apr/1995:00:00:01 -0400")).isEmpty();
  }
}
