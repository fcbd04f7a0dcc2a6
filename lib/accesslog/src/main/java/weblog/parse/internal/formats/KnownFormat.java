package weblog.parse.internal.formats;

import java.util.List;
import weblog.parse.internal.bytes.Escapes;
import weblog.parse.internal.fields.AgentEncoding;
import weblog.parse.internal.fields.Field;
import weblog.parse.internal.fields.FieldNames;
import weblog.parse.internal.fields.ParsedLine;

/** One entry of the {@link Catalogue}. It is filled in there, and only read afterwards. */
final class KnownFormat {
  /** Which scanner reads the format. */
  enum Syntax {
    /** The common format and those that add fields to it: {@link CommonScanner}. */
    COMMON,
    /** Fields in a fixed order: {@link PatternScanner}. */
    PATTERN,
    /** Pairs such as {@code status=200}: {@link HerokuScanner}. */
    HEROKU,
    JSON,
    W3C
  }

  static final String TCP_CONNECTION = "a TCP connection";

  private final String name;
  private final Syntax syntax;

  /**
   * The forms of a line, in nginx's syntax. For {@link Syntax#COMMON}, the forms of what follows
   * the user agent.
   */
  List<String> patterns = List.of();

  /** The names, and so the units, of fields. They come before nginx's or the usual JSON keys. */
  final FieldNames fields = new FieldNames();

  /** The fields that follow the pattern, if they are there. Vendors add more over time. */
  List<String> trailingFields = List.of();

  /** Fields in seconds that add up to the duration. */
  List<String> durationParts = List.of();

  /** What the name stands for as a {@code logFormat}, if that is an Apache format. */
  String apacheFormat;

  /** A JSON line is in this format if it has one key of each group. */
  List<List<String>> identifyingKeys = List.of();

  /** A JSON line that has this key is a request only if the value starts with the prefix. */
  String kindKey;

  String kindPrefix;

  /** A line whose field starts with the prefix records the server's own work, and no request. */
  String ownWorkField;

  String ownWorkPrefix;

  /** The JSON keys of the times at which a request began and ended, or none. */
  List<String> durationBounds = List.of();

  /** Whether the server logs its plain TCP connections in this format too. */
  private boolean logsConnections;

  /** Whether a JSON line without a status is still a request. */
  boolean statusIsOptional;

  Escapes escapes = Escapes.SERVER;
  AgentEncoding agentEncoding = AgentEncoding.NONE;
  String example;

  KnownFormat(String name, Syntax syntax) {
    this.name = name;
    this.syntax = syntax;
  }

  String name() {
    return name;
  }

  Syntax syntax() {
    return syntax;
  }

  KnownFormat patterns(String... forms) {
    patterns = List.of(forms);
    return this;
  }

  KnownFormat field(Field field, String... names) {
    fields.add(field, names);
    return this;
  }

  KnownFormat fields(FieldNames names) {
    fields.addAll(names);
    return this;
  }

  KnownFormat thenOptionally(String names) {
    trailingFields = words(names);
    return this;
  }

  KnownFormat durationIsSumOf(String names) {
    durationParts = words(names);
    return this;
  }

  KnownFormat standsFor(String format) {
    apacheFormat = format;
    return this;
  }

  /** Takes groups such as {@code "ts", "request.uri request.method"}. */
  KnownFormat identifiedBy(String... groups) {
    identifyingKeys = List.of(groups).stream().map(KnownFormat::words).toList();
    return this;
  }

  KnownFormat onlyWhere(String key, String prefix) {
    kindKey = key;
    kindPrefix = prefix;
    return this;
  }

  KnownFormat exceptWhere(String field, String prefix) {
    ownWorkField = field;
    ownWorkPrefix = prefix;
    return this;
  }

  KnownFormat durationIsBetween(String start, String end) {
    durationBounds = List.of(start, end);
    return this;
  }

  KnownFormat alsoLogsConnections() {
    logsConnections = true;
    return this;
  }

  KnownFormat mayLackStatus() {
    statusIsOptional = true;
    return this;
  }

  /** Tells whether a line has no status, and {@code - - -} or nothing for its request. */
  boolean isTcpConnection(ParsedLine parsed) {
    if (parsed.status > 0 || !logsConnections) {
      return false;
    }
    return parsed.method.isNull()
        && parsed.path.isNull()
        && parsed.request.stringOr("- - -").strip().equals("- - -");
  }

  KnownFormat escapes(Escapes kind) {
    escapes = kind;
    return this;
  }

  KnownFormat agents(AgentEncoding encoding) {
    agentEncoding = encoding;
    return this;
  }

  KnownFormat example(String lines) {
    example = lines.strip();
    return this;
  }

  private static List<String> words(String text) {
    return List.of(text.strip().split("\\s+", -1));
  }
}
