package weblog.check;

import static weblog.check.Values.plain;
import static weblog.check.Values.same;
import static weblog.check.Values.show;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.check.Expectation.Difference;
import weblog.check.Incidents.Event;

/** What part 9 expects. A failure says what is wrong, but never what there is to find. */
final class IncidentAnswers {
  private IncidentAnswers() {}

  static Expectation brokenPage(Requests log) {
    return finding(Incidents.brokenPage(log), "path", "failures", UnaryOperator.identity());
  }

  static Expectation hostsThatMetIt(Requests log) {
    return number(Incidents.harm(log).hostsThatMetIt());
  }

  static Expectation hostsLost(Requests log) {
    return number(Incidents.harm(log).hostsLost());
  }

  static Expectation scan(Requests log) {
    return finding(Incidents.scan(log), "host", "paths", UnaryOperator.identity());
  }

  /** A section may be written {@code shop}, {@code /shop} or {@code /shop/}. */
  static Expectation outage(Requests log) {
    return finding(Incidents.outage(log), "section", "failures", name -> name.replace("/", ""));
  }

  private static Expectation number(long wanted) {
    return actual -> {
      if (!(actual instanceof Number given)) {
        return Difference.of("That is no number.", "");
      }
      if (same(plain(given), wanted)) {
        return Optional.empty();
      }
      return Difference.of(
          given.doubleValue() > wanted ? "The number is too high." : "The number is too low.", "");
    };
  }

  /** Expects one row for an event, and no row on a log without it. */
  private static Expectation finding(
      Optional<Event> event, String name, String size, UnaryOperator<String> usualSpelling) {
    List<String> columns = List.of(name, "first_seen", "last_seen", size);
    return WantedColumns.of(columns, result -> compare(result, event, usualSpelling));
  }

  private static Optional<Difference> compare(
      Dataset<Row> result, Optional<Event> event, UnaryOperator<String> usualSpelling) {
    List<Row> rows = result.takeAsList(2);
    if (event.isEmpty()) {
      return rows.isEmpty()
          ? Optional.empty()
          : Difference.of("Nothing in this log meets the rule, so there should be no row.", "");
    } else if (rows.isEmpty()) {
      return Difference.of("There is no row, but this log has such an event.", "");
    } else if (rows.size() > 1) {
      return Difference.of("There is more than one row. Keep the largest event only.", "");
    }
    List<?> row = (List<?>) plain(rows.get(0));
    List<String> columns = List.of(result.columns());
    Event found = event.get();
    String yours = "You have " + show(row) + ".";
    if (!(row.get(0) instanceof String name && usualSpelling.apply(name).equals(found.name()))) {
      return Difference.of("That is not the " + columns.get(0) + " that the rule finds.", yours);
    }
    List<?> wanted =
        List.of(name, Requests.text(found.first()), Requests.text(found.last()), found.size());
    List<String> wrong =
        IntStream.range(1, columns.size())
            .filter(i -> !same(row.get(i), wanted.get(i)))
            .mapToObj(columns::get)
            .toList();
    return wrong.isEmpty()
        ? Optional.empty()
        : Difference.of(
            "The " + columns.get(0) + " is right, but not " + String.join(" or ", wrong) + ".",
            yours);
  }
}
