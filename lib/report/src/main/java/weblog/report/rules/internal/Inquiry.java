package weblog.report.rules.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import weblog.report.Finding;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.report.Rows;
import weblog.report.summary.internal.LogSummary;

/** One run of the rules over a log. It remembers what was told, so that nothing is told twice. */
public final class Inquiry {
  private static final int FINDINGS_OF_A_KIND = 5;
  private static final int PATHS_NAMED = 3;

  private final LogSummary log;
  private final Map<String, ? extends Number> thresholds;
  private final List<Finding> found = new ArrayList<>();
  private final Set<List<Object>> toldFailures = new HashSet<>();
  private final Set<String> toldHosts = new HashSet<>();

  /** Takes the thresholds that differ from the usual ones. */
  public Inquiry(LogSummary log, Map<String, ? extends Number> thresholds) {
    this.log = log;
    this.thresholds = thresholds;
  }

  public LogSummary log() {
    return log;
  }

  public double limit(Threshold threshold) {
    Number chosen = thresholds.get(threshold.name());
    return chosen == null ? threshold.usual() : chosen.doubleValue();
  }

  /** Tells whether the log has all columns that a rule needs. */
  public boolean canRun(Rule rule) {
    return rule.needs().stream().allMatch(log::has);
  }

  /** Runs a rule and returns its findings, up to five. The last says how many are left out. */
  public List<Finding> run(Rule rule) {
    List<Finding> all = canRun(rule) ? rule.find(this) : List.of();
    List<Finding> told = all.stream().limit(FINDINGS_OF_A_KIND).toList();
    if (told.size() < all.size()) {
      told.get(told.size() - 1)
          .with("untold", all.size() - told.size())
          .says(" Left out: {untold|lesser finding} of this kind.");
    }
    found.addAll(told);
    return told;
  }

  /** Returns what the rules have found so far. */
  public List<Finding> found() {
    return Collections.unmodifiableList(found);
  }

  /** Notes that a finding covers the answers with a status on a group's site and path. */
  public void tellFailure(Group place, int status) {
    toldFailures.add(Arrays.asList(place.get("site"), place.get("path"), status));
  }

  public boolean wasTold(Group place, int status) {
    return toldFailures.contains(Arrays.asList(place.get("site"), place.get("path"), status));
  }

  /** Matches the requests whose failure no finding covers yet. */
  public Column untoldFailures() {
    Column untold = lit(true);
    for (List<Object> told : toldFailures) {
      Column place = col("site").eqNullSafe(told.get(0)).and(col("path").eqNullSafe(told.get(1)));
      untold = untold.and(not(place.and(col("status").eqNullSafe(told.get(2)))));
    }
    return untold;
  }

  public void tellHost(String host) {
    toldHosts.add(host);
  }

  public boolean wasTold(String host) {
    return toldHosts.contains(host);
  }

  /** Tells whether there are this many clients. Where hosts are no clients, any number may be. */
  public boolean hasClients(long hosts, double least) {
    return hosts >= least || !log.knowsClients();
  }

  /** Starts a finding whose first words are a group's path, and its site if there are several. */
  public Finding aboutPath(String kind, Group place) {
    Finding finding = new Finding(kind, "path", place.text("path"));
    finding.with("vhost", place.get("site")).says("{path}");
    return namesSite(place) ? finding.says(" on {vhost}") : finding;
  }

  /** Adds the fact {@code hosts} and the words " from 12 hosts", if hosts are clients. */
  public void fromHosts(Finding finding, long hosts) {
    boolean known = hosts > 0 && log.knowsClients();
    finding.with("hosts", known ? hosts : null).says(known ? " from {hosts|host}" : "");
  }

  /** Adds words such as " /b (20), /c (12) and 4 more paths", for all groups but the first. */
  public void listOthers(Finding finding, Groups places, String count) {
    List<Group> named = places.stream().limit(PATHS_NAMED).skip(1).toList();
    int more = places.size() - 1 - named.size();
    for (int i = 0; i < named.size(); i++) {
      Group place = named.get(i);
      if (i > 0) {
        finding.says(i == named.size() - 1 && more == 0 ? " and" : ",");
      }
      finding.says(" {}", place.get("path"));
      if (namesSite(place)) {
        finding.says(" on {}", place.get("site"));
      }
      finding.says(" ({})", place.get(count));
    }
    if (more > 0) {
      finding.says(" and {|more path}", more);
    }
  }

  /** Makes a table of up to 20 paths, with their site if there are several, and more columns. */
  public Rows pathTable(Groups places, String... columns) {
    Stream<String> place =
        log.hasSeveralSites() ? Stream.of("site AS vhost", "path") : Stream.of("path");
    return places.limit(20).select(Stream.concat(place, Stream.of(columns)).toArray(String[]::new));
  }

  private boolean namesSite(Group place) {
    return place.get("site") != null && log.hasSeveralSites();
  }
}
