package weblog.report;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weblog.display.Display;
import weblog.report.internal.Amounts;
import weblog.report.internal.ReportOutput;

/**
 * Something that the site's owner should know: a sentence, its facts and its evidence. Log text
 * gets in only as a fact or in a table, so that {@code ANONYMIZE} can mask it.
 */
public final class Finding {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w+)(?:\\|([^}]*))?}");
  private static final DateTimeFormatter READABLE =
      DateTimeFormatter.ofPattern("EEE d MMM yyyy HH:mm", Locale.ENGLISH);

  private final String kind;
  private final String subjectName;
  private final Map<String, Object> facts = new LinkedHashMap<>();
  private final Map<String, Object> quoted = new HashMap<>();
  private final List<Supplier<Map<String, Object>>> evidence = new ArrayList<>();
  private final StringBuilder template = new StringBuilder();
  private long requests;

  /** Takes its kind, and what it is about as a fact, such as {@code "path", "/a.html"}. */
  public Finding(String kind, String subjectName, String subject) {
    this.kind = kind;
    this.subjectName = subjectName;
    facts.put(subjectName, subject);
  }

  /** Sets the facts {@code start}, {@code end} and {@code requests} to those of a group. */
  public Finding covering(Group group) {
    return covering(group.first(), group.last(), group.requests());
  }

  /** Sets the facts {@code start}, {@code end} and {@code requests}. */
  public Finding covering(LocalDateTime start, LocalDateTime end, long requestCount) {
    requests = requestCount;
    return with("start", start).with("end", end).with("requests", requestCount);
  }

  /** Adds a fact, which becomes a key in the JSON. Call a client {@code host}. */
  public Finding with(String name, Object value) {
    facts.put(name, value);
    return this;
  }

  /**
   * Adds to the text. {@code {path}} stands for that fact, and {@code {hosts|host}} for a number
   * with its noun: 1 host, 2 hosts.
   */
  public Finding says(String text) {
    template.append(text);
    return this;
  }

  /**
   * Adds to the text, with values that are no facts. Each <code>{}</code> or <code>{|noun}</code>
   * stands for the next of them.
   */
  public Finding says(String text, Object... values) {
    String named = text;
    for (Object value : values) {
      String name = "quoted_" + quoted.size();
      quoted.put(name, value);
      named = named.replaceFirst("\\{(?=[|}])", "{" + name);
    }
    return says(named);
  }

  /** Adds a chart to the evidence. The finding's period is marked in it. */
  public Finding evidence(Timeline timeline) {
    if (!timeline.isEmpty()) {
      evidence.add(() -> timeline.draw(period()));
    }
    return this;
  }

  /** Adds a table to the evidence, unless it is empty. */
  public Finding evidence(String title, Rows rows) {
    if (!rows.rows().isEmpty()) {
      List<List<Object>> masked = ReportOutput.masked(rows.columns(), rows.rows());
      evidence.add(
          () ->
              Map.of(
                  "title", title, "columns", rows.columns(), "rows", ReportOutput.plain(masked)));
    }
    return this;
  }

  public String kind() {
    return kind;
  }

  /** Returns the text, with nothing masked. */
  @Override
  public String toString() {
    Map<String, Object> values = new HashMap<>(facts);
    values.putAll(quoted);
    return text(parts(values));
  }

  /** Returns a fact, or null. */
  public Object fact(String name) {
    return facts.get(name);
  }

  /** Returns how many requests it is about. */
  public long requests() {
    return requests;
  }

  /** Adds findings to the report, in the order given. */
  public static void show(List<Finding> findings) {
    List<Map<String, Object>> all = findings.stream().map(Finding::data).toList();
    ReportOutput.publish(Map.of("findings", all));
    if (ReportOutput.isForReading()) {
      all.forEach(finding -> Display.note((String) finding.get("text")));
      if (all.isEmpty()) {
        Display.note("No findings.");
      }
    }
  }

  private Map<String, Object> data() {
    Map<String, Object> masked = new LinkedHashMap<>();
    facts.forEach((name, value) -> masked.put(name, ReportOutput.masked(name, value)));
    Map<String, Object> spoken = new HashMap<>(masked);
    quoted.forEach((name, value) -> spoken.put(name, ReportOutput.masked(name, value)));
    List<List<String>> parts = parts(spoken);

    // Pairs, as the kernel leaves the nulls out of a map.
    List<List<Object>> pairs = new ArrayList<>();
    pairs.add(Arrays.asList("subject", masked.get(subjectName)));
    masked.forEach((name, value) -> pairs.add(Arrays.asList(name, forJson(value))));
    String text = text(parts);
    List<Map<String, Object>> panels = evidence.stream().map(Supplier::get).toList();
    return Map.of("kind", kind, "text", text, "facts", pairs, "parts", parts, "evidence", panels);
  }

  private List<LocalDateTime> period() {
    return fact("start") instanceof LocalDateTime start && fact("end") instanceof LocalDateTime end
        ? List.of(start, end)
        : List.of();
  }

  /** Splits the text into pairs of a role (words, log or number) and what to write. */
  private List<List<String>> parts(Map<String, Object> values) {
    List<List<String>> parts = new ArrayList<>();
    Matcher placeholder = PLACEHOLDER.matcher(template);
    int done = 0;
    while (placeholder.find()) {
      if (!values.containsKey(placeholder.group(1))) {
        throw new IllegalArgumentException(
            "A " + kind + " finding says " + placeholder.group() + ", but has no such fact");
      }
      parts.add(List.of("words", template.substring(done, placeholder.start())));
      parts.add(part(values.get(placeholder.group(1)), placeholder.group(2)));
      done = placeholder.end();
    }
    parts.add(List.of("words", template.substring(done)));
    return parts;
  }

  private static String text(List<List<String>> parts) {
    return String.join("", parts.stream().map(part -> part.get(1)).toList());
  }

  private static List<String> part(Object value, String noun) {
    if (value instanceof LocalDateTime time) {
      return List.of("words", READABLE.format(time));
    }
    if (!(value instanceof Number number)) {
      return List.of(value instanceof String ? "log" : "words", String.valueOf(value));
    }
    String digits = Amounts.number(number.doubleValue());
    if (noun == null) {
      return List.of("number", digits);
    }
    return List.of("number", digits + " " + noun + (digits.equals("1") ? "" : "s"));
  }

  private static Object forJson(Object value) {
    return value instanceof LocalDateTime time
        ? DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time)
        : ReportOutput.plain(value);
  }
}
