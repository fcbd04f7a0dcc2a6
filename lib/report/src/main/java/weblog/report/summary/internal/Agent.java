package weblog.report.summary.internal;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import weblog.report.Groups;
import weblog.spark.LogFunctions;

/**
 * What a user agent says of its client.
 *
 * @param kind {@code browser} or {@code app} for a person; else {@code own} (the site calls
 *     itself), {@code monitor}, {@code packages} (a package manager), {@code crawler} or {@code
 *     script}
 * @param robot the name of a client that is no person's, or null
 */
public record Agent(String kind, String browser, String system, String robot) {
  /** SQL for a request that is no person's. */
  public static final String ROBOT = "agent_kind NOT IN ('browser', 'app', 'none')";

  /** The kinds that come whether the site has visitors or not. */
  static final List<String> ROUTINE = List.of("own", "monitor");

  private static final int MAX_LENGTH = 500;

  private static final Pattern OWN =
      words(
          "^WordPress[/;]|^Jetpack|^Drupal|^WP.?Rocket|internal dummy|\\bcron|cron\\b|Cloud-?Scheduler"
              + "|cache.?warm|preload");
  private static final Pattern MONITOR =
      words(
          "uptime|monitor|health.?check|kube-probe|pingdom|statuscake|site24x7|nagios|icinga"
              + "|zabbix|check_http|prometheus|blackbox|datadog|newrelic|GoogleHC|munin|monit/"
              + "|synthetic|checkly|gatus|PRTG|telegraf|collectd|Load.?Balancer|Traffic.?Manager"
              + "|^AlwaysOn|Edge Health|Envoy/HC|updown\\.io|freshping|hetrix|nodeping|netdata");
  private static final Pattern PACKAGES =
      words(
          "APT-(HTTP|CURL)|apt-cacher|urlgrabber|\\byum/|libdnf|^dnf/|ZYpp|^pacman/|^apk|^pip/|^uv/"
              + "|^conda/|^npm/|^yarn/|^pnpm/|^Composer/|Maven|^Gradle/|^Apache Ivy|^NuGet|^cargo"
              + "|^RubyGems|^bundler/|^Homebrew|^docker/|^containerd/|^Helm/|^git/|^Chef|^Puppet");
  private static final Pattern CRAWLER =
      words("(?<!cu)bot\\b|bot[/_-]|spider|crawl|slurp|archiver|externalhit|\\+https?://");

  /** A browser's agent has its system in brackets. An app's names a phone's. */
  private static final Pattern BROWSER =
      words("^\"?(Mozilla|Opera)/[^(]*\\(|^(Lynx|E?Links|w3m|Dillo|NetSurf|UCWEB|Mozilla/[1-4])");

  private static final Pattern APP = words("Dalvik|CFNetwork|Android|iPhone|\\biOS\\b|MIDP");

  /** Robots dress as browsers, but add an address, or "compatible" without a browser's name. */
  private static final Pattern DISGUISED =
      words(
          "https?://|www\\.|\\w@\\w|compatible; ?(?!MSIE|Konqueror|Opera|Trident)[^ )]|scan|fetch"
              + "|preview|check|lighthouse|phantomjs|powershell|selenium|playwright|inspect");

  private static final Pattern PRODUCT =
      Pattern.compile(
          "(?:^|compatible; ?)(?!Mozilla/|MSIE)([A-Za-z][\\w.!+ -]{1,39}?) ?(?=[/(;),]|$)");

  /** Describes an agent that is not empty. */
  public static Agent of(String agent) {
    String text = agent.substring(0, Math.min(agent.length(), MAX_LENGTH));
    Row named = LogFunctions.describeUserAgent(text);
    String knownRobot = named.getString(2);
    // Lynx names the library that scripts use too.
    String kind = kindOf(text, knownRobot != null && !text.startsWith("Lynx/"));
    if (kind.equals("browser") || kind.equals("app")) {
      return new Agent(
          kind,
          Objects.requireNonNullElse(named.getString(0), knownRobot),
          named.getString(1),
          null);
    }
    boolean nameless = knownRobot == null || knownRobot.equals("Other");
    // uap-java names a monitor after any well-known name in it, such as its maker's.
    boolean namesItself = kind.equals("monitor") && !text.startsWith("Mozilla");
    return new Agent(kind, null, null, nameless || namesItself ? product(text) : knownRobot);
  }

  public static Map<String, Agent> ofAll(List<String> agents) {
    return agents.parallelStream().distinct().collect(Collectors.toMap(text -> text, Agent::of));
  }

  /** Adds {@code agent_kind}, {@code browser}, {@code system} and {@code crawler} to groups. */
  public static Groups describe(Groups byUserAgent, Map<String, Agent> agents) {
    return byUserAgent
        .with("agent_kind", group -> agents.get(group.text("user_agent")).kind)
        .with("browser", group -> agents.get(group.text("user_agent")).browser)
        .with("system", group -> agents.get(group.text("user_agent")).system)
        .with("crawler", group -> agents.get(group.text("user_agent")).robot);
  }

  private static String kindOf(String text, boolean knownRobot) {
    if (OWN.matcher(text).find()) {
      return "own";
    } else if (MONITOR.matcher(text).find()) {
      return "monitor";
    } else if (PACKAGES.matcher(text).find()) {
      return "packages";
    } else if (CRAWLER.matcher(text).find()) {
      return "crawler";
    } else if (knownRobot || DISGUISED.matcher(text).find()) {
      return "script";
    } else if (BROWSER.matcher(text).find()) {
      return "browser";
    }
    return APP.matcher(text).find() ? "app" : "script";
  }

  private static String product(String text) {
    Matcher product = PRODUCT.matcher(text);
    return product.find() ? product.group(1) : "Other";
  }

  private static Pattern words(String alternatives) {
    return Pattern.compile(alternatives, Pattern.CASE_INSENSITIVE);
  }
}
