package weblog.report.failures.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.report.Timeline;
import weblog.report.rules.internal.Inquiry;
import weblog.report.rules.internal.Rule;
import weblog.report.rules.internal.Threshold;
import weblog.report.summary.internal.Counts;
import weblog.report.summary.internal.LogSummary;

/** One of the most requested pages, whose median response time rose and stayed up. */
public final class SlowerPaths implements Rule {
  private static final Threshold TIMES = new Threshold("slower-path.times", 2);
  private static final Threshold BY_MS = new Threshold("slower-path.by_ms", 100);
  private static final int SUSPECTS = 100;
  private static final int PERIODS = 3;
  private static final int REQUESTS_PER_PERIOD = 5;
  private static final int REQUESTS = 30;
  private static final String MEDIAN = "percentile_approx(duration_ms, 0.5) AS median";

  @Override
  public String topic() {
    return "pages that got slower";
  }

  @Override
  public List<Threshold> thresholds() {
    return List.of(TIMES, BY_MS);
  }

  @Override
  public List<String> needs() {
    return List.of("time", "duration_ms");
  }

  /** The medians by day, or by hour in a log of less than a week, show when to look. */
  @Override
  public List<Finding> find(Inquiry inquiry) {
    LogSummary log = inquiry.log();
    boolean brief = ChronoUnit.DAYS.between(log.total().first(), log.total().last()) < 7;
    ChronoUnit unit = brief ? ChronoUnit.HOURS : ChronoUnit.DAYS;
    Dataset<Row> pages =
        log.byPath().where("file_kind = 'page'").selectExpr("path", "served AS requests");
    Dataset<Row> timed =
        log.requests()
            .where("status BETWEEN 200 AND 299 AND duration_ms IS NOT NULL AND moment IS NOT NULL")
            .where(Counts.isIn("path", Counts.top(pages, SUSPECTS).values("path")));
    List<String> keys =
        brief ? List.of("site", "path", "date", "hour") : List.of("site", "path", "date");
    Groups periods =
        Counts.all(
                Counts.by(timed, keys, MEDIAN, "count(*) AS timed", "sum(duration_ms) AS total_ms"))
            .where(period -> period.requests() >= REQUESTS_PER_PERIOD)
            .sorted(Comparator.comparing(Group::first));

    Column phase = when(lit(false), "");
    for (Groups history : Counts.splitBy(periods, "site", "path")) {
      Optional<Group> spell = longestSpell(inquiry, history, unit);
      if (spell.isPresent()) {
        Column place = Counts.sameAs(Counts.head(history), "site", "path");
        phase = phase.when(place.and(Counts.during(spell.get())), "during");
        phase = phase.when(place.and(col("moment").lt(spell.get().first())), "before");
      }
    }
    Groups slower = confirmed(inquiry, timed.withColumn("phase", phase).where("phase IS NOT NULL"));
    return slower.isEmpty() ? List.of() : List.of(tell(inquiry, slower, periods, unit));
  }

  private static boolean isSlower(Inquiry inquiry, double ms, double usual) {
    return ms >= inquiry.limit(TIMES) * usual && ms >= usual + inquiry.limit(BY_MS);
  }

  /** One ordinary period does not end a slow spell. */
  private static Optional<Group> longestSpell(Inquiry inquiry, Groups history, ChronoUnit unit) {
    double usual = history.limit(PERIODS).median("median");
    return history
        .where(period -> isSlower(inquiry, period.number("median"), usual))
        .runs((a, b) -> unit.between(a.first().truncatedTo(unit), b.first().truncatedTo(unit)) <= 2)
        .stream()
        .filter(run -> run.size() >= PERIODS)
        .map(Groups::total)
        .filter(spell -> spell.requests() >= REQUESTS)
        .max(Comparator.comparing(Group::requests));
  }

  /** The medians of all requests before and during a spell decide. */
  private static Groups confirmed(Inquiry inquiry, Dataset<Row> phases) {
    Groups medians = Counts.top(Counts.by(phases, List.of("site", "path", "phase"), MEDIAN), 1000);
    Groups before =
        medians.where(g -> g.text("phase").equals("before") && g.requests() >= REQUESTS);
    return medians
        .where(g -> g.text("phase").equals("during"))
        .with("before", spell -> Counts.atPlaceOf(spell, before).median("median"))
        .where(spell -> isSlower(inquiry, spell.number("median"), spell.number("before")));
  }

  private static Finding tell(Inquiry inquiry, Groups slower, Groups periods, ChronoUnit unit) {
    Group worst = Counts.head(slower);
    Groups history = Counts.atPlaceOf(worst, periods);
    boolean over = worst.last().isBefore(history.total().last());
    Finding finding =
        inquiry
            .aboutPath("slower-path", worst)
            .covering(worst)
            .with("median_ms_before", worst.get("before"))
            .with("median_ms", worst.get("median"))
            .says(" got slower around {start}: its median response time rose from")
            .says(" {median_ms_before} to {median_ms} ms, over {requests|request}.")
            .says(over ? " That lasted until about {end}." : " It was still slow on {end}.");
    if (slower.size() > 1) {
      inquiry.listOthers(finding.says(" Slower too, with their ms:"), slower, "median");
      finding.says(".");
    }
    return finding
        .says(" Look at what was released or changed then.")
        .evidence(new Timeline("Mean response time in ms", unit).bars("mean", history, "mean"))
        .evidence(
            "What got slower",
            inquiry.pathTable(slower, "first AS since", "before AS ms_before", "median AS ms"));
  }
}
