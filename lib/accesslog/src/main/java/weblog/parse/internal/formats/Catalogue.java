package weblog.parse.internal.formats;

import static weblog.parse.internal.formats.KnownFormat.Syntax.COMMON;
import static weblog.parse.internal.formats.KnownFormat.Syntax.HEROKU;
import static weblog.parse.internal.formats.KnownFormat.Syntax.JSON;
import static weblog.parse.internal.formats.KnownFormat.Syntax.PATTERN;
import static weblog.parse.internal.formats.KnownFormat.Syntax.W3C;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import weblog.parse.internal.bytes.Escapes;
import weblog.parse.internal.fields.AgentEncoding;
import weblog.parse.internal.fields.Field;
import weblog.parse.internal.fields.FieldNames;

/**
 * The formats that are read with no options. To add one, write an entry here, a row in
 * docs/formats.md and a line in the tests' written-formats.txt.
 *
 * <p>Every example is the same request: 192.0.2.10 gets {@code /shop?page=2}, 5120 bytes with
 * status 200, at 10:00 UTC on 5 March 2024. Where a format has a duration, it is 42 ms.
 */
final class Catalogue {
  private static final String COMMON_FORMAT = "%h %l %u %t \"%r\" %>s %b";
  private static final String COMBINED_FORMAT =
      COMMON_FORMAT + " \"%{Referer}i\" \"%{User-Agent}i\"";
  private static final String COMMON_LINE =
      "192.0.2.10 - - [05/Mar/2024:10:00:00 +0000] \"GET /shop?page=2 HTTP/1.1\" 200 5120";
  private static final String COMBINED_LINE = COMMON_LINE + " \"-\" \"curl/8.5.0\"";

  static final List<KnownFormat> ALL =
      Stream.of(commonFormats(), proxyFormats(), awsFormats(), jsonFormats())
          .flatMap(List::stream)
          .toList();

  private Catalogue() {}

  static Optional<KnownFormat> named(String name) {
    return ALL.stream().filter(format -> format.name().equals(name)).findFirst();
  }

  static List<KnownFormat> withSyntax(KnownFormat.Syntax syntax) {
    return ALL.stream().filter(format -> format.syntax() == syntax).toList();
  }

  private static List<KnownFormat> commonFormats() {
    String upstream =
        " $upstream_addr $upstream_response_length $upstream_response_time $upstream_status";
    String ingress = "$request_length $request_time [$proxy_upstream_name]";
    return List.of(
        new KnownFormat("common", COMMON).standsFor(COMMON_FORMAT).example(COMMON_LINE),
        new KnownFormat("combined", COMMON).standsFor(COMBINED_FORMAT).example(COMBINED_LINE),
        new KnownFormat("vhost_combined", COMMON)
            .standsFor("%v:%p " + COMBINED_FORMAT)
            .example("www.example.com:443 " + COMBINED_LINE),
        new KnownFormat("main", COMMON)
            .standsFor(COMBINED_FORMAT + " \"%{X-Forwarded-For}i\"")
            .example(COMBINED_LINE + " \"203.0.113.9\""),
        new KnownFormat("varnish", COMMON)
            .example(COMBINED_LINE.replace("/shop", "http://www.example.com/shop")),
        new KnownFormat("ingress_nginx", COMMON)
            .patterns(
                ingress + " [$proxy_alternative_upstream_name]" + upstream, ingress + upstream)
            .thenOptionally("req_id")
            .example(COMBINED_LINE + " 412 0.042 [shop-80] [] 10.0.0.7:80 5120 0.041 200 0f1e2d"),
        new KnownFormat("traefik", COMMON)
            .patterns(
                "$request_count \"$router\" \"$server_url\" ${duration}ms",
                "$request_count \"$router\" - ${duration}ms",
                "$request_count - - ${duration}ms")
            .field(Field.MILLISECONDS, "duration")
            .example(COMBINED_LINE + " 17 \"web@docker\" \"http://10.0.0.7:80\" 42ms"),
        new KnownFormat("w3c", W3C)
            .example(
                """
                #Fields: date time c-ip cs-method cs-uri-stem cs-uri-query sc-status sc-bytes \
                time-taken
                2024-03-05 10:00:00 192.0.2.10 GET /shop page=2 200 5120 42
                """));
  }

  private static List<KnownFormat> proxyFormats() {
    String haproxy =
        """
        $client [$time_local] $frontend $backend/$server \
        $request_ms/$queue_ms/$connect_ms/$response_ms/$active_ms $status $bytes_sent \
        $request_cookie $response_cookie $termination_state $connections $queues\s""";
    String envoyStart = "[$time_iso8601] \"$request\" $status $response_flags ";
    String envoyEnd =
        """
        $bytes_received $bytes_sent $duration $upstream_service_time "$http_x_forwarded_for" \
        "$http_user_agent" "$request_id" "$http_host" "$upstream_host\"""";
    String proxyManager =
        """
        $status - $request_method $scheme $host "$request_uri" [Client $remote_addr] \
        [Length $body_bytes_sent] [Gzip $gzip_ratio]\s""";
    String agentAndReferrer = "\"$http_user_agent\" \"$http_referer\"";
    return List.of(
        new KnownFormat("haproxy", PATTERN)
            .patterns(
                haproxy + "\"$request\"",
                haproxy + "{$request_headers} {$response_headers} \"$request\"",
                haproxy + "{$captured_headers} \"$request\"")
            .field(Field.HOST_AND_PORT, "client")
            .field(Field.MILLISECONDS, "active_ms")
            .escapes(Escapes.HAPROXY)
            .example(
                """
                192.0.2.10:50122 [05/Mar/2024:10:00:00.000] www~ shop/app1 0/0/1/2/42 200 5120 \
                - - ---- 3/3/0/1/0 0/0 "GET /shop?page=2 HTTP/1.1"
                """),
        new KnownFormat("envoy", PATTERN)
            .alsoLogsConnections()
            .patterns(envoyStart + envoyEnd)
            .field(Field.MILLISECONDS, "duration")
            .escapes(Escapes.NONE)
            .example(
                """
                [2024-03-05T10:00:00.000Z] "GET /shop?page=2 HTTP/1.1" 200 - 0 5120 42 40 \
                "192.0.2.10" "curl/8.5.0" "7c1f" "www.example.com" "10.0.0.7:80"
                """),
        new KnownFormat("istio", PATTERN)
            .alsoLogsConnections()
            .patterns(
                envoyStart
                    + "$response_code_details $connection_termination_details"
                    + " \"$upstream_transport_failure_reason\" "
                    + envoyEnd,
                envoyStart + "\"$mixer_status\" \"$upstream_transport_failure_reason\" " + envoyEnd,
                envoyStart + "\"$upstream_transport_failure_reason\" " + envoyEnd)
            .thenOptionally(
                """
                upstream_cluster upstream_local_address downstream_local_address
                downstream_remote_address requested_server_name route_name
                """)
            .field(Field.MILLISECONDS, "duration")
            .field(Field.HOST, "downstream_remote_address")
            .escapes(Escapes.NONE)
            .example(
                """
                [2024-03-05T10:00:00.000Z] "GET /shop?page=2 HTTP/1.1" 200 - via_upstream - "-" \
                0 5120 42 40 "-" "curl/8.5.0" "7c1f" "www.example.com" "10.0.0.7:80" \
                inbound|80|| 127.0.0.6:4100 10.0.0.7:80 192.0.2.10:50122 - default
                """),
        new KnownFormat("nginx_proxy_manager", PATTERN)
            .patterns(
                "[$time_local] $upstream_cache_status $upstream_status "
                    + proxyManager
                    + "[Sent-to $server] "
                    + agentAndReferrer,
                "[$time_local] " + proxyManager + agentAndReferrer)
            .example(
                """
                [05/Mar/2024:10:00:00 +0000] - 200 200 - GET https www.example.com "/shop?page=2" \
                [Client 192.0.2.10] [Length 5120] [Gzip -] [Sent-to 10.0.0.7] "curl/8.5.0" "-"
                """),
        new KnownFormat("squid", PATTERN)
            .patterns(
                """
                $time $elapsed $remote_addr $result/$status $bytes_sent $request_method \
                $request_uri $remote_user $hierarchy/$peer""")
            .thenOptionally("content_type")
            .field(Field.TIME_OR_EPOCH, "time")
            .field(Field.MILLISECONDS, "elapsed")
            .example(
                """
                1709632800.000     42 192.0.2.10 TCP_MISS/200 5120 GET \
                http://www.example.com/shop?page=2 - HIER_DIRECT/10.0.0.7 text/html
                """),
        new KnownFormat("heroku_router", HEROKU)
            .field(Field.METHOD, "method")
            .field(Field.TARGET, "path")
            .field(Field.VHOST, "host")
            .field(Field.FORWARDED_FOR, "fwd")
            .field(Field.STATUS, "status")
            .field(Field.SIZE, "bytes")
            .field(Field.DURATION_WITH_UNIT, "service")
            .example(
                """
                2024-03-05T10:00:00.000000+00:00 heroku[router]: at=info method=GET \
                path="/shop?page=2" host=www.example.com request_id=7c1f fwd="192.0.2.10" \
                dyno=web.1 connect=0ms service=42ms status=200 bytes=5120 protocol=https
                """));
  }

  private static List<KnownFormat> awsFormats() {
    String times = "request_processing_time target_processing_time response_processing_time";
    String loadBalancer =
        """
        $time_iso8601 $elb $client $target $request_processing_time $target_processing_time \
        $response_processing_time $status $target_status_code $received_bytes $bytes_sent \
        "$request" "$http_user_agent\"""";
    String s3Start =
        "$bucket_owner $bucket [$time_local] $remote_addr $requester $request_id $operation $key ";
    String s3Middle =
        " $status $error_code $bytes_sent $object_size $total_time $turn_around_time ";
    return List.of(
        new KnownFormat("aws_alb", PATTERN)
            .patterns("$type " + loadBalancer)
            .thenOptionally(
                """
                ssl_cipher ssl_protocol target_group_arn trace_id domain_name chosen_cert_arn
                matched_rule_priority request_creation_time actions_executed redirect_url
                error_reason target_list target_status_code_list classification
                classification_reason conn_trace_id
                """)
            .field(Field.HOST_AND_PORT, "client")
            .durationIsSumOf(times)
            .example(
                """
                https 2024-03-05T10:00:00.000000Z app/shop/0a1b 192.0.2.10:50122 10.0.0.7:80 \
                0.001 0.041 0.000 200 200 310 5120 \
                "GET https://www.example.com:443/shop?page=2 HTTP/1.1" "curl/8.5.0" \
                TLS_AES_128_GCM_SHA256 TLSv1.3 - "Root=1-0-0" "www.example.com"
                """),
        new KnownFormat("aws_elb", PATTERN)
            .alsoLogsConnections()
            .patterns(loadBalancer)
            .thenOptionally("ssl_cipher ssl_protocol")
            .field(Field.HOST_AND_PORT, "client")
            .durationIsSumOf(times)
            .example(
                """
                2024-03-05T10:00:00.000000Z shop 192.0.2.10:50122 10.0.0.7:80 \
                0.00004 0.04193 0.00003 200 200 0 5120 \
                "GET http://www.example.com:80/shop?page=2 HTTP/1.1" "curl/8.5.0" - -
                """),
        new KnownFormat("aws_s3", PATTERN)
            .patterns(
                s3Start + "\"$request\"" + s3Middle + "\"$http_referer\" \"$http_user_agent\"",
                s3Start + "\"$request\"" + s3Middle + "- \"$http_user_agent\"",
                s3Start + "-" + s3Middle + "- -")
            .thenOptionally(
                """
                version_id host_id signature_version cipher_suite authentication_type host_header
                tls_version access_point_arn acl_required
                """)
            .exceptWhere("operation", "S3.")
            .field(Field.MILLISECONDS, "total_time")
            .field(Field.HOST_HEADER, "host_header")
            .example(
                """
                0a1b shop [05/Mar/2024:10:00:00 +0000] 192.0.2.10 - 3E57 REST.GET.OBJECT shop \
                "GET /shop?page=2 HTTP/1.1" 200 - 5120 5120 42 2 "-" "curl/8.5.0" - aG9zdA== - \
                TLS_AES_128_GCM_SHA256 - www.example.com TLSv1.3 - -
                """),
        new KnownFormat("cloudfront", W3C)
            .example(
                """
                #Fields: date time x-edge-location sc-bytes c-ip cs-method cs-uri-stem sc-status \
                cs-uri-query time-taken
                2024-03-05\t10:00:00\tAMS1\t5120\t192.0.2.10\tGET\t/shop\t200\tpage=2\t0.042
                """));
  }

  /** A line is in the first format whose keys it has. {@link JsonKeys} apply to all of them. */
  private static List<KnownFormat> jsonFormats() {
    FieldNames azure =
        new FieldNames()
            .add(Field.HOST, "properties.clientIP")
            .add(Field.METHOD, "properties.httpMethod")
            .add(Field.TARGET, "properties.originalRequestUriWithArgs", "properties.requestUri")
            .add(Field.PROTOCOL, "properties.httpVersion")
            .add(Field.STATUS, "properties.httpStatus")
            .add(Field.SIZE, "properties.sentBytes")
            .add(Field.USER_AGENT, "properties.userAgent")
            .add(Field.HOST_HEADER, "properties.originalHost", "properties.host");
    return List.of(
        new KnownFormat("caddy", JSON)
            .identifiedBy("request.uri", "ts logger")
            // Caddy repeats a failed request, with all its fields, under another logger.
            .onlyWhere("logger", "http.log.access")
            .field(Field.SECONDS_IF_FRACTION, "duration")
            .example(
                """
                {"ts":1709632800.0,"logger":"http.log.access","request":{"client_ip":"192.0.2.10",\
                "method":"GET","uri":"/shop?page=2"},"duration":0.042,"size":5120,"status":200}
                """),
        new KnownFormat("traefik_json", JSON)
            .identifiedBy("DownstreamStatus")
            .field(Field.HOST, "ClientHost", "ClientAddr")
            .field(Field.USER, "ClientUsername")
            .field(Field.TIME, "StartLocal", "StartUTC")
            .field(Field.STATUS, "DownstreamStatus")
            .field(Field.SIZE, "DownstreamContentSize")
            .field(Field.HOST_HEADER, "RequestHost", "RequestAddr")
            .field(Field.NANOSECONDS, "Duration")
            .example(
                """
                {"ClientHost":"192.0.2.10","DownstreamContentSize":5120,"DownstreamStatus":200,\
                "Duration":42000000,"RequestMethod":"GET","RequestPath":"/shop?page=2",\
                "StartUTC":"2024-03-05T10:00:00Z"}
                """),
        new KnownFormat("envoy_json", JSON)
            .alsoLogsConnections()
            .identifiedBy(
                "response_code",
                "response_flags downstream_remote_address upstream_cluster upstream_service_time")
            .field(Field.HOST, "downstream_remote_address")
            .field(Field.TARGET, "x-envoy-origin-path")
            .field(Field.MILLISECONDS, "duration")
            .example(
                """
                {"start_time":"2024-03-05T10:00:00.000Z","method":"GET","path":"/shop?page=2",\
                "response_code":200,"bytes_sent":5120,"duration":42,\
                "downstream_remote_address":"192.0.2.10:50122"}
                """),
        new KnownFormat("cloudfront_json", JSON)
            .identifiedBy("sc-status")
            .fields(W3cScanner.NAMES)
            .agents(AgentEncoding.PERCENT)
            .example(
                """
                {"date":"2024-03-05","time":"10:00:00","sc-bytes":"5120","c-ip":"192.0.2.10",\
                "cs-method":"GET","cs-uri-stem":"/shop","cs-uri-query":"page=2","sc-status":"200",\
                "time-taken":"0.042"}
                """),
        new KnownFormat("cloudflare", JSON)
            .identifiedBy("EdgeResponseStatus ClientRequestURI")
            .mayLackStatus()
            .durationIsBetween("EdgeStartTimestamp", "EdgeEndTimestamp")
            .field(Field.TIME_OR_EPOCH, "EdgeStartTimestamp", "EdgeEndTimestamp")
            .field(Field.METHOD, "ClientRequestMethod")
            .field(Field.TARGET, "ClientRequestURI", "ClientRequestPath")
            .field(Field.PROTOCOL, "ClientRequestProtocol")
            .field(Field.STATUS, "EdgeResponseStatus")
            .field(Field.SIZE, "EdgeResponseBodyBytes", "EdgeResponseBytes")
            .field(Field.REFERRER, "ClientRequestReferer")
            .field(Field.USER_AGENT, "ClientRequestUserAgent")
            .field(Field.HOST_HEADER, "ClientRequestHost")
            .example(
                """
                {"ClientIP":"192.0.2.10","ClientRequestMethod":"GET",\
                "ClientRequestURI":"/shop?page=2","EdgeResponseBytes":5120,\
                "EdgeResponseStatus":200,"EdgeStartTimestamp":1709632800000000000}
                """),
        new KnownFormat("google_cloud", JSON)
            .identifiedBy("httpRequest.requestUrl")
            // Google leaves out a status of 0, which means that no response was sent.
            .mayLackStatus()
            .field(Field.HOST, "httpRequest.remoteIp")
            .field(Field.METHOD, "httpRequest.requestMethod")
            .field(Field.TARGET, "httpRequest.requestUrl")
            .field(Field.PROTOCOL, "httpRequest.protocol")
            .field(Field.STATUS, "httpRequest.status")
            .field(Field.SIZE, "httpRequest.responseSize")
            .field(Field.REFERRER, "httpRequest.referer")
            .field(Field.USER_AGENT, "httpRequest.userAgent")
            .field(Field.DURATION_WITH_UNIT, "httpRequest.latency")
            .example(
                """
                {"httpRequest":{"latency":"0.042s","remoteIp":"192.0.2.10","requestMethod":"GET",\
                "requestUrl":"https://www.example.com/shop?page=2","responseSize":"5120",\
                "status":200},"timestamp":"2024-03-05T10:00:00Z"}
                """),
        new KnownFormat("azure_gateway", JSON)
            .identifiedBy(
                "properties.httpStatus",
                "properties.originalRequestUriWithArgs properties.transactionId")
            .fields(azure)
            .field(Field.SECONDS, "properties.timeTaken")
            .example(
                """
                {"timeStamp":"2024-03-05T10:00:00+00:00","properties":{"clientIP":"192.0.2.10",\
                "httpMethod":"GET","originalRequestUriWithArgs":"/shop?page=2","httpStatus":200,\
                "sentBytes":5120,"timeTaken":0.042}}
                """),
        new KnownFormat("azure_gateway_v1", JSON)
            .identifiedBy("properties.httpStatus")
            .fields(azure)
            .field(Field.TIME_TAKEN, "properties.timeTaken")
            .agents(AgentEncoding.PLUS)
            .example(
                """
                {"time":"2024-03-05T10:00:00Z","properties":{"clientIP":"192.0.2.10",\
                "httpMethod":"GET","requestUri":"/shop?page=2","httpStatus":200,"sentBytes":5120,\
                "timeTaken":42}}
                """),
        new KnownFormat("nginx_json", JSON)
            .identifiedBy("time_local time_iso8601 msec", "remote_addr request_uri status")
            .field(Field.VHOST, "domain", "vhost", "host")
            .field(Field.SECONDS, "request_time")
            .example(
                """
                {"time_local":"05/Mar/2024:10:00:00 +0000","remote_addr":"192.0.2.10",\
                "request":"GET /shop?page=2 HTTP/1.1","status":200,"body_bytes_sent":5120,\
                "request_time":0.042}
                """),
        new KnownFormat("json", JSON)
            .example(
                """
                {"@timestamp":"2024-03-05T10:00:00Z","clientIp":"192.0.2.10","method":"GET",\
                "url":"/shop?page=2","statusCode":200,"bytes":5120,"duration_ms":42}
                """));
  }
}
