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

/** What proxies and clouds write besides their usual line. In a line, ' stands for a quote. */
class VendorLinesTest {
  private static final String ISO = "2024-03-05T10:00:00.5+00:00";
  private static final String ROUTER = ISO + " heroku[router]: ";
  private static final String DRAIN = "<158>1 " + ISO + " host heroku router - ";
  private static final String H18 =
      "sock=backend at=error code=H18 desc='Server Request Interrupted' method=POST path='/a?b'"
          + " host=a.example request_id=7 fwd='192.0.2.1,10.0.0.1' dyno=web.1 connect=1ms"
          + " service=3ms status=503 bytes=135 protocol=https";
  private static final String H18_VALUES =
      "time=2024-03-05T10:00:00.500Z|host=192.0.2.1|method=POST|path=/a|query=b|vhost=a.example"
          + "|status=503|size=135|ms=3.0|extra:code=H18|extra:level=error|extra:sock=backend"
          + "|extra:desc=Server Request Interrupted|protocol=null";
  private static final String ENVOY_END = " 17 5 42 - '-' '-' '-' '-' '10.0.0.7:5432'";
  private static final String SQUID = "1709632800.000 0 192.0.2.1 NONE_NONE/";

  private static Map<String, String> read(String logFormat, String lines) {
    return fields(logFormat, lines.replace('\'', '"').split("\n", -1));
  }

  private static String w3c(String header, String names, String values) {
    return "%s#Fields: date time sc-status %s\n2024-03-05 10:00:00 200 %s"
        .formatted(header, names, values);
  }

  private static String timeTaken(String software, String value) {
    return w3c("#Software: " + software + "\n", "time-taken", value);
  }

  private static String cloudflare(String start, String end) {
    return "{'EdgeResponseStatus':200,'EdgeStartTimestamp':%s,'EdgeEndTimestamp':%s}"
        .formatted(start, end);
  }

  private static String s3(String client, String operationToStatus) {
    String referrerAndAgent = operationToStatus.contains("'") ? "'-' '-'" : "- -";
    return "0a1b shop %s %s 3E57 %s - - 4096 - - %s -"
        .formatted(TIME, client, operationToStatus, referrerAndAgent);
  }

  /** A value of {@code null} stands for no value. */
  static Stream<Arguments> requests() {
    return Stream.of(
        arguments("heroku_router", ROUTER + H18, H18_VALUES),
        arguments("heroku_router", DRAIN + H18, H18_VALUES),
        arguments("heroku_router", "258 " + DRAIN + H18, H18_VALUES),
        arguments("heroku_router", DRAIN + "- " + H18, H18_VALUES),
        arguments("heroku_router", ISO + " d.0a1b heroku[router] " + H18, H18_VALUES),
        arguments(
            "heroku_router",
            ROUTER + "at=info method=GET path=/ fwd=192.0.2.10 service=4ms status=200 bytes=9",
            "host=192.0.2.10|path=/|status=200|size=9|ms=4.0"),
        arguments(
            "heroku_router",
            ROUTER + "code=H10 method=GET path='/' fwd='' dyno= service= status=503 bytes= tls=no",
            "host=null|forwarded=null|status=503|size=0|ms=null|extra:dyno=null|extra:tls=no"),
        arguments(
            "heroku_router",
            ROUTER + H18.replace(",10.0.0.1", ",x' dyno=a path=/b status=200 bytes=1 y='"),
            H18_VALUES),
        arguments("heroku_router", ROUTER + H18.replace("/a?b", "/a'b"), "path=/a\"b|status=503"),
        arguments(
            "common",
            "99 <190>1 " + ISO + " host app web.1 - 192.0.2.1 - - " + TIME + " 'GET /a' 200 1",
            "host=192.0.2.1|path=/a"),
        arguments("w3c", w3c("", "cs-uri-stem", "/a?a=1"), "path=/a|query=a=1"),
        arguments("w3c", w3c("", "cs-uri-stem", "http://b.example/a"), "path=/a|vhost=b.example"),
        arguments("w3c", w3c("", "cs-uri-stem cs-uri-query", "/why? a=1"), "path=/why?|query=a=1"),
        arguments("w3c", timeTaken("Netscaler Web Logging(NSWL)", "1"), "ms=1000.0"),
        arguments("w3c", w3c("", "sc-servicename time-taken", "HTTP 1"), "ms=1000.0"),
        arguments("w3c", timeTaken("Microsoft Internet Information Services 10.0", "1"), "ms=1.0"),
        arguments("w3c", timeTaken("Another Server", "1"), "ms=null|extra:time-taken=1"),
        arguments("w3c", timeTaken("Another Server", "0.25"), "ms=250.0"),
        arguments(
            "squid",
            SQUID + "000 0 - error:transaction-end-before-headers - HIER_NONE/- -",
            "status=0|method=null|path=null|extra:target=error:transaction-end-before-headers"),
        arguments(
            "squid",
            SQUID + "400 9 NONE error:invalid-request - HIER_NONE/- text/html",
            "status=400|method=null|path=null"),
        arguments(
            "common",
            "192.0.2.1 - - " + TIME + " 'NONE error:invalid-request HTTP/1.1' 400 9 NONE:HIER_NONE",
            "status=400|method=null|path=null"),
        arguments(
            "envoy", "[" + ISO + "] '- - HTTP/1.1' 400 DPE" + ENVOY_END, "status=400|path=null"),
        arguments("envoy", "[" + ISO + "] 'GET /a HTTP/2' 0 DC" + ENVOY_END, "status=0|path=/a"),
        arguments(
            "aws_s3", s3("192.0.2.1 -", "BATCH.DELETE.OBJECT old - 204"), "status=204|path=null"),
        arguments(
            "google_cloud",
            "{'httpRequest':{'requestUrl':'https://a.example/a'},'timestamp':'" + ISO + "'}",
            "status=null|path=/a"),
        arguments(
            "cloudflare",
            "{'ClientRequestURI':'/a','EdgeStartTimestamp':1709632800}",
            "status=null|path=/a|ms=null"),
        arguments(
            "cloudflare",
            cloudflare("1709632800000000000", "1709632800042500000"),
            "time=2024-03-05T10:00Z|ms=42.5"),
        arguments("cloudflare", cloudflare("'" + ISO + "'", "'2024-03-05T10:00:01Z'"), "ms=500.0"),
        arguments("cloudflare", cloudflare("1709632800", "1709632801"), "ms=null"),
        arguments("cloudflare", cloudflare("1709632800500", "1709632800400"), "ms=null"),
        arguments("cloudflare", cloudflare("1709632800500", "null"), "ms=null"));
  }

  @ParameterizedTest
  @MethodSource
  void requests(String format, String lines, String values) {
    for (String logFormat : new String[] {null, format}) {
      Map<String, String> read = read(logFormat, lines);
      assertThat(read).doesNotContainKey("error");
      expected(values)
          .forEach(
              (name, value) ->
                  assertThat(String.valueOf(read.get(name))).as(name).isEqualTo(value));
    }
  }

  static Stream<Arguments> noRequests() {
    String tcp = "no request, but a TCP connection";
    String ownWork = "no request, but the server's own work";
    String istio = "[" + ISO + "] '- - -' 0 - - - '-'" + ENVOY_END + " outbound|5432|| a:1 b:2 c:3";
    return Stream.of(
        arguments("istio", istio, tcp),
        arguments("istio", ISO + " stdout F " + istio, tcp),
        arguments("envoy", "[" + ISO + "] '- - -' 0 UF" + ENVOY_END, tcp),
        arguments(
            "envoy_json",
            "{'start_time':'"
                + ISO
                + "','method':null,'path':'-','response_code':0,'response_flags':'-'}",
            tcp),
        arguments(
            "aws_elb",
            ISO + " lb 192.0.2.1:5 10.0.0.7:80 0.1 0.1 0.1 - - 8 3 '- - - ' '-' - -",
            tcp),
        arguments("aws_s3", s3("- AmazonS3", "S3.EXPIRE.OBJECT old '-' -"), ownWork),
        arguments("aws_s3", s3("- AmazonS3", "S3.TRANSITION_SIA.OBJECT old - -"), ownWork),
        arguments("heroku_router", ROUTER + "at=info method=GET path='/' status=50", ""),
        arguments("heroku_router", ISO + " app[web.1]: method=GET path=/ status=200 bytes=9", ""),
        arguments("json", "{'time':'" + ISO + "','url':'/a'}", "no known key holds a status"));
  }

  @ParameterizedTest
  @MethodSource
  void noRequests(String format, String line, String reason) {
    for (String logFormat : new String[] {null, format}) {
      assertThat(read(logFormat, line)).containsOnlyKeys("error");
      assertThat(read(logFormat, line).get("error")).contains(reason);
    }
  }
}
