package weblog.report.rules.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import weblog.report.Finding;
import weblog.report.summary.internal.Dates;
import weblog.report.summary.internal.LogSummary;
import weblog.testing.LabSpark;

/** A healthy site's log, which a test changes before it asks a rule about it. */
public final class TestSite {
  public static final LocalDateTime MONDAY = LocalDateTime.of(2024, 3, 4, 0, 0);
  public static final String ORIGIN = "https://www.site.example";
  public static final String BROWSER =
      "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0";
  public static final String BINGBOT =
      "Mozilla/5.0 (compatible; bingbot/2.0; +http://www.bing.com/bingbot.htm)";
  private static final List<String> PAGES = List.of("/", "/a", "/shop/b", "/shop/c");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("dd/MMM/yyyy:HH:mm:ss", Locale.ENGLISH);

  /** One line. Its fields are there to be changed. */
  public static final class Request {
    public LocalDateTime time;
    public String host;
    public String method = "GET";
    public String path;
    public int status = 200;
    public long bytes = 5000;
    public String referrer = "-";
    public String agent = BROWSER;
    public String forwardedFor = "-";
    public int ms = 50;
    public String file = "access.log";
    public String offset = "+0000";

    private String line() {
      return String.format(
          Locale.ROOT,
          "%s - - [%s %s] \"%s\" %d %d \"%s\" \"%s\" \"%s\" %d\n",
          host,
          TIME.format(time),
          offset,
          path.isEmpty() ? "-" : method + " " + path + " HTTP/1.1",
          status,
          bytes,
          referrer,
          agent,
          forwardedFor,
          ms);
    }
  }

  /** Some requests, in order. Each method changes them all. */
  public record Some(List<Request> all) {
    public Some each(Consumer<Request> change) {
      all.forEach(change);
      return this;
    }

    public Some status(int status) {
      return each(request -> request.status = status);
    }

    public Some method(String method) {
      return each(request -> request.method = method);
    }

    public Some agent(String agent) {
      return each(request -> request.agent = agent);
    }

    public Some referrer(String referrer) {
      return each(request -> request.referrer = referrer);
    }

    public Some ms(int ms) {
      return each(request -> request.ms = ms);
    }

    public Some file(String file) {
      return each(request -> request.file = file);
    }

    public Some bytes(long bytes) {
      return each(request -> request.bytes = bytes);
    }
  }

  private final List<Request> requests = new ArrayList<>();
  private final Random random;

  /** Has a visitor ask for a page and its style sheet every four minutes. */
  public TestSite(int days, long seed) {
    random = new Random(seed);
    for (int second = 0; second < days * 86_400; second += 240) {
      Request page =
          add(MONDAY.plusSeconds(second), visitor(), PAGES.get(random.nextInt(PAGES.size())));
      page.bytes = 5000 + 1000L * PAGES.indexOf(page.path);
      add(page.time.plusSeconds(1), page.host, "/site.css").referrer = ORIGIN + page.path;
    }
  }

  public TestSite(int days) {
    this(days, 1);
  }

  public static LocalDateTime hour(double hours) {
    return MONDAY.plusSeconds(Math.round(hours * 3600));
  }

  public String visitor() {
    return "198.51.100." + random.nextInt(200);
  }

  /**
   * Adds requests at even steps from one hour of the log to another.
   *
   * @param host null for visitors. In it and in the path, # stands for the request's number.
   */
  public Some add(int count, double from, double until, String host, String path) {
    List<Request> added = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      LocalDateTime time = hour(from + (until - from) * i / count);
      added.add(
          add(
              time,
              host == null ? visitor() : host.replace("#", "" + i),
              path.replace("#", "" + i)));
    }
    return new Some(added);
  }

  /** Returns the requests for a path, or with null for all, from one hour of the log to another. */
  public Some choose(double from, double until, String path) {
    return new Some(
        requests.stream()
            .filter(r -> !r.time.isBefore(hour(from)) && r.time.isBefore(hour(until)))
            .filter(r -> path == null || r.path.equals(path))
            .sorted(Comparator.comparing(request -> request.time))
            .toList());
  }

  public void remove(double from, double until) {
    requests.removeAll(new HashSet<>(choose(from, until, null).all));
  }

  /** Writes the log's files into a new folder, and reads them. */
  public LogSummary summary() {
    Map<String, StringBuilder> files = new TreeMap<>();
    requests.sort(Comparator.comparing(request -> request.time));
    requests.forEach(
        request ->
            files
                .computeIfAbsent(request.file, name -> new StringBuilder())
                .append(request.line()));
    try {
      Path folder =
          Files.createTempDirectory(Files.createDirectories(Path.of("target/sites")), "site");
      for (Map.Entry<String, StringBuilder> file : files.entrySet()) {
        Files.writeString(folder.resolve(file.getKey()), file.getValue());
      }
      String format =
          "%h %l %u %t \"%r\" %>s %b \"%{Referer}i\" \"%{User-Agent}i\" \"%{X-Forwarded-For}i\" %{ms}T";
      return read(folder, Map.of("logFormat", format));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static LogSummary read(Path log, Map<String, String> options) {
    SparkSession spark = LabSpark.session();
    spark.catalog().clearCache();
    Dataset<Row> lines =
        spark.read().format("accesslog").options(options).load(log.toAbsolutePath().toString());
    return LogSummary.of(
        lines.select("*", "_metadata.file_path", "_metadata.byte_offset"),
        new Dates(null, null, null));
  }

  /** Returns all that the rules of some kinds find. */
  public List<Finding> findings(Kind<?>... kinds) {
    return FindingRules.run(List.of(kinds), summary(), Map.of());
  }

  /** Returns the finding of some kinds, of which there must be exactly one. */
  public Finding finding(Kind<?>... kinds) {
    List<Finding> found = findings(kinds);
    assertEquals(1, found.size(), found.toString());
    return found.get(0);
  }

  public static void assertSays(Finding finding, String... parts) {
    for (String part : parts) {
      assertTrue(finding.toString().contains(part), finding + " lacks " + part);
    }
  }

  /** Checks that a finding is about exactly these requests. */
  public static void assertCovers(Finding finding, Some some) {
    List<Request> expected = some.all;
    assertEquals(
        List.of(
            expected.get(0).time, expected.get(expected.size() - 1).time, (long) expected.size()),
        List.of(finding.fact("start"), finding.fact("end"), finding.requests()));
  }

  private Request add(LocalDateTime time, String host, String path) {
    Request request = new Request();
    request.time = time;
    request.host = host;
    request.path = path;
    requests.add(request);
    return request;
  }
}
