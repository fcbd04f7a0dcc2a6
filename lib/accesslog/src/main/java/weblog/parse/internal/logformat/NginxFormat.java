package weblog.parse.internal.logformat;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import weblog.parse.internal.bytes.Escapes;
import weblog.parse.internal.fields.Field;
import weblog.parse.internal.fields.FieldExtent;
import weblog.parse.internal.fields.FieldNames;

/** Compiles an nginx {@code log_format}. */
public final class NginxFormat {
  public static final Pattern VARIABLE = Pattern.compile("\\$(?:\\{(\\w+)\\}|(\\w+))");

  private static final Pattern PREAMBLE =
      Pattern.compile("(?:log_format\\s+\\S+\\s+)?(?:escape=(\\w+)\\s+)?");
  private static final Pattern QUOTED =
      Pattern.compile("\\s*(?:#.*\\s*)*(?:'((?:[^'\\\\]|\\\\.)*+)'|\"((?:[^\"\\\\]|\\\\.)*+)\")");

  private NginxFormat() {}

  public static FieldNames variables() {
    return new FieldNames()
        .add(Field.HOST, "remote_addr", "realip_remote_addr", "proxy_protocol_addr")
        .add(Field.USER, "remote_user")
        .add(Field.TIME, "time_local", "time_iso8601")
        .add(Field.EPOCH_SECONDS, "msec")
        .add(Field.REQUEST, "request")
        .add(Field.METHOD, "request_method")
        .add(Field.TARGET, "request_uri")
        .add(Field.PATH, "uri", "document_uri")
        .add(Field.QUERY, "args", "query_string")
        .add(Field.PROTOCOL, "server_protocol")
        .add(Field.STATUS, "status")
        .add(Field.SIZE, "body_bytes_sent", "bytes_sent")
        .add(Field.REFERRER, "http_referer")
        .add(Field.USER_AGENT, "http_user_agent")
        .add(Field.FORWARDED_FOR, "http_x_forwarded_for", "proxy_add_x_forwarded_for")
        .add(Field.VHOST, "host", "server_name")
        .add(Field.HOST_HEADER, "http_host")
        .add(Field.SECONDS, "request_time");
  }

  public static FormatScanner compile(String format, boolean extras) {
    Matcher preamble = PREAMBLE.matcher(format);
    String text = preamble.lookingAt() ? format.substring(preamble.end()) : format;
    boolean configLine = format.startsWith("log_format") || text.startsWith("'");
    text = configLine ? joinStrings(text) : text.replace("\\t", "\t");

    FormatBuilder builder = fields(text, variables());
    if (Stream.of("time", "request", "path", "status").noneMatch(builder::has)) {
      throw new IllegalArgumentException("it names no time, request, path or status");
    }
    Escapes escapes = escapes(preamble.group(1), text);
    return builder.build(new FormatScanner.Rules(escapes, true, false, extras));
  }

  /** Cuts text such as {@code $remote_addr [$time_local]} into variables and fixed text. */
  public static FormatBuilder fields(String text, FieldNames names) {
    FormatBuilder builder = new FormatBuilder(names);
    Matcher variable = VARIABLE.matcher(text);
    int at = 0;
    for (int dollar; (dollar = text.indexOf('$', at)) >= 0; at = variable.end()) {
      if (!variable.region(dollar, text.length()).lookingAt()) {
        throw new IllegalArgumentException(
            "the variable " + text.substring(dollar).split("\\s", 2)[0] + " is not complete");
      }
      String name = variable.group(variable.group(1) != null ? 1 : 2).toLowerCase(Locale.ROOT);
      builder.text(text.substring(at, dollar));
      builder.field(variable.group(), name, name, extent(name));
    }
    builder.text(text.substring(at));
    return builder;
  }

  private static FieldExtent extent(String name) {
    if (name.equals("is_args")) {
      return FieldExtent.QUESTION_MARK;
    }
    boolean header = name.startsWith("upstream_http_") || name.startsWith("upstream_cookie_");
    return name.startsWith("upstream_") && !header ? FieldExtent.LIST : FieldExtent.DELIMITED;
  }

  private static Escapes escapes(String named, String text) {
    if (named == null) {
      return text.startsWith("{") ? Escapes.JSON : Escapes.SERVER;
    }
    return switch (named) {
      case "default" -> Escapes.SERVER;
      case "json" -> Escapes.JSON;
      case "none" -> Escapes.NONE;
      default -> throw new IllegalArgumentException("nginx has no escape=" + named);
    };
  }

  /** Joins the quoted strings of a configuration line, as nginx does. */
  private static String joinStrings(String text) {
    StringBuilder joined = new StringBuilder();
    Matcher quoted = QUOTED.matcher(text);
    int at = 0;
    for (; quoted.region(at, text.length()).lookingAt(); at = quoted.end()) {
      joined.append(ApacheFormat.unescape(quoted.group(quoted.group(1) != null ? 1 : 2)));
    }
    String rest = text.substring(at).strip();
    if (!rest.isEmpty() && !rest.equals(";")) {
      throw new IllegalArgumentException("a quote is missing at " + rest);
    }
    return joined.toString();
  }
}
