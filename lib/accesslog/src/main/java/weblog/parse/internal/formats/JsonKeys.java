package weblog.parse.internal.formats;

import java.util.Locale;
import weblog.parse.internal.fields.Field;
import weblog.parse.internal.fields.FieldNames;

/**
 * The keys that people give to the fields of a JSON log, the most exact first. Case and punctuation
 * do not count: {@code user_agent} stands for {@code userAgent} and {@code User-Agent} too.
 */
final class JsonKeys {
  static final FieldNames USUAL =
      new FieldNames()
          .add(Field.HOST, words("remote_addr realip_remote_addr proxy_protocol_addr"))
          .add(Field.HOST, words("request.client_ip request.remote_ip request.remote_addr"))
          .add(Field.HOST, words("client_ip remote_ip remote_address remote_host client_addr"))
          .add(Field.HOST, words("client_address source_ip src_ip req.remote_address"))
          .add(Field.HOST_IF_ADDRESS, words("real_ip x_real_ip http_x_real_ip source.address"))
          .add(Field.HOST_IF_ADDRESS, words("ip ip_address client_host client remote"))
          .add(Field.USER, words("remote_user user_id user user_name auth_user"))
          .add(Field.TIME_OR_EPOCH, words("time_local time_iso8601 msec ts start_time time"))
          .add(Field.TIME_OR_EPOCH, words("timestamp date_time time_iso iso_time local_time date"))
          .add(Field.REQUEST_OR_TARGET, words("request request_line http_request"))
          .add(Field.METHOD, words("request_method method http_method verb req.method"))
          .add(Field.METHOD, words("http.request.method"))
          .add(Field.TARGET, words("request_uri request_url original_url url.original url.full"))
          .add(Field.TARGET, words("url req.url http.url request_path uri document_uri path"))
          .add(Field.TARGET, words("url.path uri_path http_path http_uri req.path"))
          .add(Field.QUERY_OR_MARKED, words("args query_string query request_query uri_query"))
          .add(Field.QUERY_OR_MARKED, words("url.query"))
          .add(Field.PROTOCOL, words("server_protocol"))
          .add(Field.PROTOCOL_IF_VERSIONED, words("request.proto request_protocol protocol proto"))
          .add(Field.PROTOCOL_IF_VERSIONED, words("http_protocol http_version"))
          .add(Field.STATUS, words("status status_code http_status http_status_code"))
          .add(Field.STATUS, words("response_status response_code response_status_code"))
          .add(Field.STATUS, words("res.status_code http.response.status_code http_code"))
          .add(Field.STATUS, words("response code"))
          .add(Field.SIZE, words("body_bytes_sent bytes_sent size response_size response_bytes"))
          .add(Field.SIZE, words("response_length body_bytes sent_bytes bytes_out bytes"))
          .add(Field.SIZE, words("http.response.body.bytes"))
          .add(Field.REFERRER, words("http_referer http_referrer request.headers.referer"))
          .add(Field.REFERRER, words("request_referer referer referrer req.headers.referer"))
          .add(Field.REFERRER, words("http.request.referrer"))
          .add(Field.USER_AGENT, words("http_user_agent request.headers.user_agent user_agent"))
          .add(Field.USER_AGENT, words("request_user_agent user_agent.original agent ua"))
          .add(Field.USER_AGENT, words("req.headers.user_agent"))
          .add(Field.FORWARDED_FOR, words("http_x_forwarded_for proxy_add_x_forwarded_for"))
          .add(Field.FORWARDED_FOR, words("request.headers.x_forwarded_for x_forwarded_for xff"))
          .add(Field.FORWARDED_FOR, words("request_x_forwarded_for forwarded_for x_forward_for"))
          .add(Field.HOST_HEADER, words("vhost virtual_host domain url.domain"))
          .add(Field.VHOST_IF_NAME, words("host"))
          .add(Field.HOST_HEADER, words("server_name http_host request.host authority"))
          .add(Field.HOST_HEADER, words("req.headers.host"))
          .add(Field.MILLISECONDS, durations("ms millis msec milliseconds"))
          .add(Field.MICROSECONDS, durations("us micros usec microseconds"))
          .add(Field.NANOSECONDS, durations("ns nanos nanoseconds"))
          .add(Field.SECONDS, durations("s sec secs seconds"))
          .add(Field.SECONDS_IF_FRACTION, words("request_time"))
          .add(Field.DURATION_WITH_UNIT, words("duration latency latency_human response_time"))
          .add(Field.DURATION_WITH_UNIT, words("elapsed time_taken request_duration took"))
          .respelled(JsonKeys::plain);

  private JsonKeys() {}

  /** Turns {@code User-Agent} into {@code useragent}. */
  static String plain(String key) {
    StringBuilder plain = new StringBuilder();
    key.toLowerCase(Locale.ROOT)
        .codePoints()
        .filter(Character::isLetterOrDigit)
        .forEach(plain::appendCodePoint);
    return plain.toString();
  }

  /** Returns keys such as {@code duration_ms} and {@code latency_ms}. */
  private static String[] durations(String units) {
    StringBuilder keys = new StringBuilder();
    for (String name :
        words("request_time duration response_time latency elapsed time_taken request_duration")) {
      for (String unit : words(units)) {
        keys.append(name).append('_').append(unit).append(' ');
      }
    }
    return words(keys.toString());
  }

  private static String[] words(String text) {
    return text.strip().split(" ", -1);
  }
}
