package weblog.parse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static weblog.parse.ParsedFields.expected;
import static weblog.parse.ParsedFields.fields;
import static weblog.testing.Logs.TIME;

import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import weblog.testing.Logs;

/** Lines that are easy to misread, and what a reject tells the user. */
class RightOrNullTest {
  private static final String REST = " " + TIME + " \"GET /a HTTP/1.1\" 200 12";
  private static final String COMBINED = Logs.line("/a") + " \"-\" \"agent\"";
  private static final String IIS =
      "#Fields: date time cs-uri-stem cs-uri-query c-ip cs(User-Agent) sc-status time-taken\n"
          + "2024-03-05 10:00:00 /a ";

  private static String json(String text) {
    return text.replace('\'', '"');
  }

  private static String own(String more) {
    return json("{'time':'2024-03-05T10:00:00Z','path':'/a','status':200," + more + "}");
  }

  private static String caddy(String time, String duration) {
    return json(
        "{'ts':" + time + ",'request':{'uri':'/a'},'status':200,'duration':" + duration + "}");
  }

  /** A value of {@code null} stands for no value. */
  static Stream<Arguments> lines() {
    return Stream.of(
        arguments("a.example 192.0.2.1" + REST, "vhost=a.example|host=192.0.2.1|user=null"),
        arguments("a.example 192.0.2.1 jo" + REST, "vhost=a.example|host=192.0.2.1|user=jo"),
        arguments("192.0.2.1 a.example -" + REST, "vhost=a.example|host=192.0.2.1|ident=null"),
        arguments("192.0.2.1 a.example - -" + REST, "vhost=a.example|host=192.0.2.1"),
        arguments("192.0.2.1 - - -" + REST, "vhost=null|host=192.0.2.1"),
        arguments("192.0.2.9:80 192.0.2.1 - -" + REST, "vhost=192.0.2.9|host=192.0.2.1"),
        arguments(
            "192.0.2.9 192.0.2.1 - -" + REST,
            "vhost=null|host=null|extra:addresses=192.0.2.9 192.0.2.1"),
        arguments("INFO 192.0.2.1 - -" + REST, "vhost=null|host=192.0.2.1|extra:prefix=INFO"),
        arguments("1709632800.5 192.0.2.1 - -" + REST, "vhost=null|host=192.0.2.1"),
        arguments("17:192.0.2.1 - -" + REST, "host=192.0.2.1"),
        arguments("a.log:0:0:0:0:0:0:0:1 - -" + REST, "host=0:0:0:0:0:0:0:1"),
        arguments("a.log:::1 - -" + REST, "host=::1"),
        arguments("fe80::1%eth0 - -" + REST, "host=fe80::1%eth0"),
        arguments("pc.example:50123 - -" + REST, "host=pc.example"),
        arguments(Logs.line("http://jo@a.example:80?b"), "vhost=a.example|path=/|query=b"),
        arguments(Logs.line("/to/http://a.example/"), "vhost=null|path=/to/http://a.example/"),
        arguments("v.example:80 " + Logs.line("http://a.example/b"), "vhost=v.example|path=/b"),
        arguments(COMBINED + " \"10:00:00\"", "forwarded=null"),
        arguments(COMBINED + " \"unknown, 192.0.2.7\"", "forwarded=unknown, 192.0.2.7"),
        arguments(COMBINED + " request_time=\"0.5\" id=7", "ms=500.0|extra:id=7"),
        arguments(COMBINED + " \"a rt=0.5\" urt=0.5", "ms=null"),
        arguments(COMBINED + " rt=1500", "ms=null|extra:rt=1500"),
        arguments(COMBINED + " 412 0.042", "ms=null"),
        arguments(Logs.line("/a") + " rt=0.5", "ms=500.0|referrer=null"),
        arguments(IIS + "\"a 192.0.2.1 b\" 200 5", "query=\"a|host=192.0.2.1|agent=b\""),
        arguments(IIS + "\"a\" 192.0.2.1 \"b c\" 200 n/a", "query=\"a\"|agent=b c|ms=null"),
        arguments("#Fields: date c-status\n2024-03-05 404", "time=null|status=404"),
        arguments(caddy("1709632800.5", "12000000"), "ms=null|extra:duration=12000000"),
        arguments(
            caddy("1709632800500.25", "'1m1.5s'"), "time=2024-03-05T10:00:00.500250Z|ms=61500.0"),
        arguments(caddy("1709632800500000000", "0"), "time=2024-03-05T10:00:00.500Z|ms=0.0"),
        arguments(
            caddy("'2024/03/05 10:00:00.500'", "'12.5µs'"),
            "time=2024-03-05T10:00:00.500Z|ms=0.0125"),
        arguments(caddy("'2024-03-05T11:00:00.000+0100'", "1.2e-05"), "ms=0.012"),
        arguments(own("'duration':0.5"), "ms=null|extra:duration=0.5"),
        arguments(own("'duration':'0.5s'"), "ms=500.0"),
        arguments(own("'request_time':NaN"), "ms=null|extra:request_time=NaN"),
        arguments(own("'host':'192.0.2.1'"), "vhost=null|host=null|extra:host=192.0.2.1"),
        arguments(own("'client':'app','protocol':'https'"), "host=null|protocol=null"),
        arguments(own("'size':12.0,'tags':['a',1,{'b':2}]"), "size=12|extra:tags=a, 1"),
        arguments(own("'a':1").replace("200", "000"), "status=0"),
        arguments(own("'a':1").replace("200", "200.0"), "status=200"),
        arguments(
            json("{'time':0.042,'@timestamp':'2024-03-05T10:00:00Z','url':'/a','status':200}"),
            "time=2024-03-05T10:00Z|extra:time=0.042"),
        arguments(
            "::1:50122 [05/Mar/2024:10:00:00.000] a a/<NOSRV> -1/-1/-1/-1/+7 -1 +243 - - CR--"
                + " 1/1/0/0/0 0/0 \"<BADREQ>\"",
            "host=::1|status=null|size=null|ms=null|request=<BADREQ>|path=null"),
        arguments(
            "2024-03-05T10:00:00Z lb 192.0.2.1:5 - -1 -1 -1 400 - 82 305 \"- - - \" \"-\" - -",
            "host=192.0.2.1|status=400|size=305|ms=null|method=null|path=null"));
  }

  @ParameterizedTest
  @MethodSource
  void lines(String lines, String values) {
    Map<String, String> read = fields(null, lines.split("\n", -1));
    assertThat(read).doesNotContainKey("error");
    expected(values)
        .forEach(
            (name, value) -> assertThat(String.valueOf(read.get(name))).as(name).isEqualTo(value));
  }

  static Stream<Arguments> rejects() {
    return Stream.of(
        arguments("[{\"time\":1},{\"time\":2}]", "jq -c '.[]'"),
        arguments("[", "jq -c '.[]'"),
        arguments("{", "jq -c ."),
        arguments("2024/03/05 10:00:00 [error] 7#7: *1 open() failed", "error log"),
        arguments("[Tue Mar 05 10:00:00.1 2024] [core:notice] [pid 1] AH00094", "error log"),
        arguments(json("{'time':'2024-03-05T10:00:00Z','status':200,'msg':'done'}"), "a path"),
        arguments(own("'a':1").replace("200", "\"ok\""), "a status"),
        arguments(own("'a':1").replace("200", "2"), "a status"),
        arguments("web1 nginx 192.0.2.1 - -" + REST, "start from logFormat"));
  }

  @ParameterizedTest
  @MethodSource
  void rejects(String line, String advice) {
    assertThat(fields(null, line).get("error")).contains(advice);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "192.0.2.1 - - [03/05/2024:10:00:00 -0000] \"GET /a HTTP/1.1\" 404 12 \"-\" \"b\"",
        "v.example 192.0.2.1 - - " + TIME + " (0 s) \"GET /a HTTP/1.1\" 404 12 \"-\" \"b c\"",
        "192.0.2.1 - - " + TIME + " \"v.example\" \"GET /a HTTP/1.1\" 404 12",
        "2024-03-05T10:00:00Z 192.0.2.1 GET /a 404 12 0.003",
        "web-1  | 2024-03-05 10:00:00 192.0.2.1 GET /a 404 12",
        "192.0.2.1,2024-03-05T10:00:00Z,GET,/a,404,12",
        "192.0.2.1\t05/Mar/2024:10:00:00 +0000\tGET /a HTTP/1.1\t404",
        "192.0.2.1|05/Mar/2024:10:00:00 +0000|GET /a HTTP/1.1|404|some text",
        "at=2024-03-05T10:00:00Z from=192.0.2.1 req=\"GET /a HTTP/1.1\" code=404",
        "{\"when\":\"2024-03-05T10:00:00Z\",\"who\":\"192.0.2.1\",\"what\":\"/a\",\"how\":404}"
      })
  void theFormatThatARejectOffersReadsTheLine(String line) {
    String error = fields(null, line).get("error");
    assertThat(error).contains("start from logFormat '");
    String offered = error.substring(error.indexOf('\'') + 1, error.lastIndexOf('\''));
    assertThat(fields(offered, line))
        .as(offered)
        .containsAllEntriesOf(expected("host=192.0.2.1|time=2024-03-05T10:00Z|path=/a|status=404"));
  }
}
