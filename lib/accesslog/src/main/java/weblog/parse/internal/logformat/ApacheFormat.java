package weblog.parse.internal.logformat;

import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weblog.parse.internal.bytes.Escapes;
import weblog.parse.internal.fields.Field;
import weblog.parse.internal.fields.FieldExtent;
import weblog.parse.internal.fields.FieldNames;

/**
 * Compiles an Apache {@code LogFormat} such as {@code %h %t "%r" %>s %{Referer}i}, or the {@code
 * pattern} of Tomcat's access log.
 */
public final class ApacheFormat {
  private static final Pattern CONFIG_LINE =
      Pattern.compile(
          "(?is)(?:LogFormat\\s+\"(.*)\"(?:\\s+[\\w.-]+)?)|\"(.*\\\\\".*)\"(?:\\s+[\\w.-]+)?");
  private static final Pattern DIRECTIVE =
      Pattern.compile("%([<>!,\\d]*)(?:\\{([^}]*)\\})?([<>]?)(\\^t[io]|\\^FB|[a-zA-Z%])");

  private static final Pattern TOMCAT_ATTRIBUTE = Pattern.compile("(?s)(?:pattern=)?\"([^\"]*)\"");

  private static final FieldNames NAMES =
      new FieldNames()
          .add(Field.HOST, "h", "a", "{c}h", "{c}a")
          .add(Field.IDENT, "l")
          .add(Field.USER, "u")
          .add(Field.TIME, "t")
          .add(Field.EPOCH_MICROSECONDS, "{usec}t")
          .add(Field.EPOCH_MILLISECONDS, "{msec}t")
          .add(Field.EPOCH_SECONDS, "{sec}t", "{%s}t")
          .add(Field.REQUEST, "r")
          .add(Field.METHOD, "m")
          .add(Field.PATH, "U")
          .add(Field.MARKED_QUERY, "q")
          .add(Field.PROTOCOL, "H")
          .add(Field.STATUS, ">s", "s")
          .add(Field.SIZE, "b", "B", "O")
          .add(Field.REFERRER, "{referer}i")
          .add(Field.USER_AGENT, "{user-agent}i")
          .add(Field.FORWARDED_FOR, "{x-forwarded-for}i")
          .add(Field.VHOST, "v", "V")
          .add(Field.HOST_HEADER, "{host}i")
          .add(Field.MICROSECONDS, "D", "{us}T")
          .add(Field.MILLISECONDS, "{ms}T")
          .add(Field.SECONDS, "T", "{s}T");

  /** The other directives, all of which go to {@code extra}. */
  private static final Map<FieldExtent, Set<String>> OTHERS =
      Map.of(
          FieldExtent.NUMBER, Set.of("k", "p", "P", "^FB", "F"),
          FieldExtent.WORD, Set.of("A", "L", "R", "X", "I", "S"),
          FieldExtent.CLIENT_TEXT, Set.of("f"));

  /** Directives that need a name in braces, such as a header's. */
  private static final Set<String> NAMED = Set.of("i", "o", "e", "n", "C", "x", "c", "^ti", "^to");

  private final FormatBuilder builder = new FormatBuilder(NAMES);
  private final Set<Character> timeParts = new HashSet<>();

  private final boolean tomcat;

  /** Whether the format has the time at which a request began. */
  private final boolean hasStart;

  private ApacheFormat(String text, boolean tomcat) {
    this.tomcat = tomcat;
    hasStart =
        DIRECTIVE
            .matcher(text)
            .results()
            .filter(directive -> directive.group(4).equals("t"))
            .map(directive -> Objects.requireNonNullElse(directive.group(2), ""))
            .anyMatch(pattern -> !pattern.matches("(?s)end(:.*)?|(begin:)?([mu]sec_frac|%[zZ])"));
  }

  public static boolean isConfigLine(String format) {
    return format.regionMatches(true, 0, "LogFormat", 0, 9);
  }

  public static FormatScanner compile(String format, boolean extras) {
    String text = format.replaceAll("\\\\\\r?\\n", "");
    if (text.contains("&quot;") || text.startsWith("pattern=")) {
      text = fromXml(text);
      return new ApacheFormat(text, true).read(text, extras);
    }
    Matcher line = CONFIG_LINE.matcher(text);
    if (line.matches()) {
      text = line.group(line.group(1) != null ? 1 : 2);
    } else if (isConfigLine(text)) {
      throw new IllegalArgumentException("the format after LogFormat is not in double quotes");
    }
    return new ApacheFormat(text, false).read(text, extras);
  }

  /** Reads a pattern as it stands in Tomcat's server.xml, with entities for its quotes. */
  private static String fromXml(String text) {
    Matcher attribute = TOMCAT_ATTRIBUTE.matcher(text);
    return (attribute.matches() ? attribute.group(1) : text)
        .replace("&quot;", "\"")
        .replace("&apos;", "'")
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&amp;", "&");
  }

  private FormatScanner read(String text, boolean extras) {
    Matcher directive = DIRECTIVE.matcher(text);
    for (int i = 0; i < text.length(); ) {
      int percent = text.indexOf('%', i) < 0 ? text.length() : text.indexOf('%', i);
      builder.text(unescape(text.substring(i, percent)));
      if (percent == text.length()) {
        break;
      }
      if (!directive.region(percent, text.length()).lookingAt()) {
        throw new IllegalArgumentException(
            "the directive " + text.substring(percent).split("\\s", 2)[0] + " is not complete");
      }
      add(directive);
      i = directive.end();
    }
    boolean wholeDate = has("Yy") && has("mbB") && has("de");
    if (!timeParts.isEmpty() && !wholeDate && !builder.has("time")) {
      throw new IllegalArgumentException("its %{...}t directives lack the year, month or day");
    }
    return builder.build(new FormatScanner.Rules(Escapes.SERVER, false, false, extras));
  }

  private boolean has(String letters) {
    return timeParts.stream().anyMatch(letter -> letters.indexOf(letter) >= 0);
  }

  private void add(Matcher directive) {
    String written = directive.group();
    String argument = directive.group(2);
    String letter = directive.group(4);
    if (letter.equals("%")) {
      builder.text("%");
      return;
    }
    if (letter.equals("t")) {
      String pattern = Objects.requireNonNullElse(argument, "");
      String bare = pattern.replaceFirst("^(begin|end)(:|$)", "");
      if (pattern.startsWith("end") && hasStart) {
        endTime(written, bare);
      } else {
        time(written, bare);
      }
      return;
    }
    if (letter.equals("D") && tomcat) {
      // Milliseconds up to Tomcat 9, and microseconds since.
      builder.field(written, "", written, FieldExtent.NUMBER);
      return;
    }
    boolean last = letter.equals("s") && written.contains(">");
    String braces = argument == null ? "" : "{" + argument.toLowerCase(Locale.ROOT) + "}";
    String name = (last ? ">" : braces) + letter;
    if (NAMED.contains(letter)) {
      if (argument == null || argument.isEmpty()) {
        throw new IllegalArgumentException(written + " needs a name, as in %{Name}" + letter);
      }
      builder.field(written, name, argument, FieldExtent.DELIMITED);
      return;
    }
    FieldExtent extent =
        OTHERS.keySet().stream().filter(s -> OTHERS.get(s).contains(letter)).findAny().orElse(null);
    if (extent == null && NAMES.field(name) == null) {
      throw new IllegalArgumentException("Apache has no directive " + written);
    }
    builder.field(written, name, written, name.equals("{hextid}P") ? FieldExtent.WORD : extent);
  }

  /** The end of a request goes to {@code extra}: a field for each word of its pattern. */
  private void endTime(String written, String pattern) {
    if (pattern.isEmpty()) {
      builder.text("[");
      builder.field(written, "", written, FieldExtent.DELIMITED);
      builder.text("]");
      return;
    }
    String[] words = unescape(pattern).split(" ", -1);
    for (int i = 0; i < words.length; i++) {
      builder.text(i == 0 ? "" : " ");
      String key = words.length == 1 ? written : "%{end:" + words[i] + "}t";
      builder.field(key, "", key, words[i].contains("%") ? FieldExtent.WORD : FieldExtent.NUMBER);
    }
  }

  private void time(String written, String pattern) {
    String name = "{" + pattern + "}t";
    if (pattern.isEmpty()) {
      builder.text("[");
      builder.field(written, "t", written, FieldExtent.TIME);
      builder.text("]");
    } else if (NAMES.field(name) != null) {
      builder.field(written, name, written, FieldExtent.NUMBER);
    } else if (pattern.equals("msec_frac") || pattern.equals("usec_frac")) {
      timeParts.add('.');
      builder.timePart(written, Strftime.FRACTION);
    } else {
      String parts = Strftime.expand(unescape(pattern));
      for (int i = 0; i < parts.length(); ) {
        char c = parts.charAt(i++);
        if (c == '%' && i < parts.length()) {
          timeParts.add(parts.charAt(i));
          builder.timePart(written, Strftime.part(parts.charAt(i++), written));
        } else {
          builder.text(String.valueOf(c));
        }
      }
    }
  }

  /** Reads the escapes of a configuration file. A final {@code \n} only ends the line. */
  static String unescape(String text) {
    return Pattern.compile("\\\\([\"'\\\\tn])")
        .matcher(text)
        .replaceAll(
            escape ->
                switch (escape.group(1)) {
                  case "t" -> "\t";
                  case "n" -> "\n";
                  default -> "$1";
                });
  }
}
