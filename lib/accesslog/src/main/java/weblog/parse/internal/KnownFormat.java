package weblog.parse.internal;

import java.util.List;

/** One entry of the {@link Catalogue}. It is filled in there, and only read afterwards. */
final class KnownFormat {
  /** Which scanner reads the format. */
  enum Syntax {
    /** The common format and those that add fields to it: {@link CommonScanner}. */
    COMMON,
    /** Fields in a fixed order: {@link PatternScanner}. */
    PATTERN,
    JSON,
    W3C
  }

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
