package weblog.parse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static weblog.parse.ParsedFields.expected;
import static weblog.parse.ParsedFields.fields;
import static weblog.testing.Logs.TIME;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import weblog.parse.internal.formats.LineParser;
import weblog.testing.Logs;

class LogFormatTest {
  private static final String COMMON = Logs.line("/a");

  static Stream<Arguments> reads() {
    return Stream.of(
        arguments("main", COMMON + " \"r\" \"a\" \"x, y\"", "referrer=r|agent=a|forwarded=x, y"),
        arguments(
            "vhost_combined",
            "v.example:80 " + COMMON + " \"-\" \"a\"",
            "vhost=v.example|extra:%p=80"),
        arguments("combined", COMMON + " \"r\" \"cut", "referrer=r|agent=cut"),
        arguments("combined", COMMON, "size=12"),
        arguments("combined", COMMON + " \"r\" \"a\" \"more\"", "agent=a"),
        arguments(
            "common",
            "h - jo [x] ann " + TIME + " \"GET /a\" b\" 200 -",
            "user=jo [x] ann|path=/a\" b|size=0"),
        arguments(
            "LogFormat \"%h %t \\\"%r\\\" %>s %O %D\" timed",
            "h " + TIME + " \"GET /\" 200 9 1500", "size=9|ms=1.5"),
        arguments(
            "%h\\t%m\\t%U%q\\t%s\\t%>s\\t100%%",
            "h\tGET\t/a b?c\t302\t200\t100%", "path=/a b|query=c|status=200|extra:%s=302"),
        arguments("%a %O %b %T %{ms}T", "h 300 - 1 1200", "size=0|ms=1200.0|extra:%O=300"),
        arguments(
            "%{X-Forwarded-For}i %u %>s", "192.0.2.1, 192.0.2.2 jo 200", "host=192.0.2.1|user=jo"),
        arguments(
            "%h \"%!200,304{Referer}i\" \"%{X-Id}o\" %>s",
            "h \"r\" \"a\\\"b\" 404", "referrer=r|extra:X-Id=a\"b"),
        arguments(
            "[%{%d/%b/%Y %T}t.%{msec_frac}t %{%z}t] %h",
            "[05/Mar/2024 10:00:00.250 -0130] h", "time=2024-03-05T10:00:00.250-01:30"),
        arguments("%{end:%a %F %R}t %h", "Tue 2024-03-05 10:07 h", "time=2024-03-05T10:07Z"),
        arguments(
            "$time_local $request",
            "05/Mar/2024:10:00:00 -0130 GET /a",
            "time=2024-03-05T10:00-01:30|path=/a"),
        arguments("%{sec}t.%{msec_frac}t %h", "1709632800.250 h", "time=2024-03-05T10:00:00.250Z"),
        arguments(
            "%{sec}t%{usec_frac}t %h", "1709632800250001 h", "time=2024-03-05T10:00:00.250001Z"),
        arguments(
            "%{end:%F %T}t %{begin:%F %T}t %h",
            "2024-03-05 10:00:09 2024-03-05 10:00:00 h",
            "time=2024-03-05T10:00Z|extra:%{end:%T}t=10:00:09"),
        arguments(
            "%{begin:sec}t %{end:usec}t %h",
            "1709632800 1709632809000000 h",
            "time=2024-03-05T10:00Z|extra:%{end:usec}t=1709632809000000"),
        arguments("%h %>s %^FB %D", "h 200 77 n/a", "extra:%^FB=77|extra:%D=n/a"),
        arguments(
            "pattern=\"%h &quot;%r&quot; %s %D %I\"",
            "h \"GET /a\" 200 7 exec-1", "path=/a|extra:%D=7|extra:%I=exec-1"),
        arguments(
            "%h \"%U%q\" %>s \"%{Referer}i\"", "h \"/a\" 200 \"/r?x\"", "path=/a|referrer=/r?x"),
        arguments("%h %U%q %>s %{Referer}i", "h /a 200 /r?x", "path=/a|referrer=/r?x"),
        arguments(
            "$a $request_time $b $status $bytes_sent",
            "-1 -1 -1 502 7",
            "status=502|size=7|extra:b=-1"),
        arguments(
            "$msec $elapsed $remote_addr $status",
            "1709632800.5     42 192.0.2.1 200",
            "host=192.0.2.1|extra:elapsed=42"),
        arguments(
            "$time $stream $tag $remote_addr $status",
            "2024-03-05T10:00:00Z stdout F 192.0.2.1 200",
            "host=192.0.2.1|extra:stream=stdout"),
        arguments(
            "$time_iso8601 $remote_addr $status",
            "2024-03-05T11:11:11Z stdout F 2024-03-05T10:00:00Z pc.example 200",
            "host=pc.example|time=2024-03-05T10:00Z"),
        arguments("%{msec}t %h", "1709632800250 h", "time=2024-03-05T10:00:00.250Z"),
        arguments(
            "log_format up '$remote_addr [$time_local] '\n  '$status $upstream_addr $upstream_status $request_time';",
            "unix: " + TIME + " 000 a:1, b:2 : c:3 502, 504 : 200 0.007",
            "host=unix:|status=0|extra:upstream_addr=a:1, b:2 : c:3|extra:upstream_status=502, 504 : 200|ms=7.0"),
        arguments(
            "$time_iso8601|$scheme://$host$uri$is_args$args|${status}",
            "2024-03-05T10:00:00+01:00|https://v.example/a b?c=1|200",
            "time=2024-03-05T10:00+01:00|vhost=v.example|path=/a b|query=c=1|extra:scheme=https"),
        arguments(
            "$msec $host:$server_port $status",
            "1709632800.5 v.example:80 200",
            "vhost=v.example|extra:server_port=80"),
        arguments(
            "log_format j escape=json '{\"s\":$status,\"ua\":\"$http_user_agent\"}';",
            "{\"s\":200,\"ua\":\"a\\\"\\u00e9\\t\"}",
            "status=200|agent=a\"é\t"));
  }

  @ParameterizedTest
  @MethodSource
  void reads(String format, String line, String values) {
    assertThat(fields(format, line)).containsAllEntriesOf(expected(values));
  }

  @Test
  void anEmptyNginxValueIsNull() {
    assertThat(
            fields(
                "escape=json $status \"$http_referer\" $remote_user $request_time",
                "200 \"\"  0.000"))
        .containsOnlyKeys("status", "ms");
  }

  @Test
  void aLineOfAnotherFormatIsRejectedAtTheFieldThatDoesNotFit() {
    assertThat(fields("common", "v.example " + COMMON).get("error"))
        .contains("at the ident", "leave logFormat out");
    assertThat(fields("common", COMMON.replace(" 12", " x")).get("error")).contains("at the size");
    assertThat(fields("$remote_addr $id $status", "h one two 200")).containsOnlyKeys("error");
    assertThat(fields("$remote_addr \"$id\" $status", "h \"a\" \"b\" 200"))
        .containsOnlyKeys("error");
    assertThat(fields("common", "web1 nginx " + COMMON)).containsOnlyKeys("error");
    assertThat(fields("haproxy", COMMON).get("error")).contains("haproxy", "leave logFormat out");
    assertThat(fields("common", COMMON.replace(" 12", ""))).containsOnlyKeys("error");
  }

  static Stream<Arguments> refuses() {
    return Stream.of(
        arguments("combind", "stock names"),
        arguments("", "stock names"),
        arguments(
            "%ci:%cp [%tr] %ft %b/%s %ST %B %{+Q}r",
            "HAProxy, which is not understood. Try logFormat 'haproxy'"),
        arguments("[%START_TIME%] \"%REQ(:METHOD)%\" %RESPONSE_CODE%", "'envoy'"),
        arguments("%(h)s %(l)s %(u)s %(t)s \"%(r)s\" %(s)s", "Gunicorn"),
        arguments("%ts.%03tu %6tr %>a %Ss/%03>Hs %<st %rm %ru %[un", "'squid'"),
        arguments("%h %Z", "%Z"),
        arguments("%h %{Referer", "%{Referer"),
        arguments("%h %i", "%i needs a name"),
        arguments("%h %{days}T", "%{days}T"),
        arguments("%h %{%j}t", "%j"),
        arguments("%h %{%T}t", "year, month or day"),
        arguments("%r%u", "%r from %u"),
        arguments("$status ${oops", "${oops"),
        arguments("log_format x '$status", "quote is missing"),
        arguments("log_format x escape=xml '$status';", "escape=xml"));
  }

  @ParameterizedTest
  @MethodSource
  void refuses(String format, String fault) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new LineParser(format))
        .satisfies(e -> assertThat(e.getCause()).hasMessageContaining(fault));
  }
}
