package weblog.exercises.internal;

import static weblog.check.spi.PlainValues.same;
import static weblog.check.spi.PlainValues.show;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;
import weblog.check.spi.PlainValues;

/**
 * Expects one row for an event, and no row on a log without it. A fault says what is wrong, but
 * never what there is to find.
 */
final class FindingForm {
  private final MarkingRules rules;
  private final Table table;
  private final List<String> columns;
  private final int leastSize;

  FindingForm(MarkingRules rules, String name, String size, int leastSize) {
    this.rules = rules;
    table =
        Table.of(name + " STRING, first_seen TIMESTAMP, last_seen TIMESTAMP, " + size + " BIGINT");
    columns = List.of(name, "first_seen", "last_seen", size);
    this.leastSize = leastSize;
  }

  Expected largestOf(List<Event> events) {
    return Either.of(
        rules.findings(events, leastSize),
        event ->
            table.judgedBy(event.stream().map(Event::row).toList(), rows -> faultOf(rows, event)));
  }

  private Optional<Fault> faultOf(List<?> rows, Optional<Event> event) {
    if (event.isEmpty()) {
      return rows.isEmpty()
          ? Optional.empty()
          : Fault.of("Nothing in this log meets the rule, so there should be no row.");
    } else if (rows.isEmpty()) {
      return Fault.of("There is no row, but this log has such an event.");
    } else if (rows.size() > 1) {
      return Fault.of("There is more than one row. Keep the largest event only.");
    }
    return faultOfRow(PlainValues.row(rows.get(0)), event.get());
  }

  private Optional<Fault> faultOfRow(List<?> row, Event event) {
    String yours = "You have " + show(row) + ".";
    if (!(row.get(0) instanceof String name && spelled(name).equals(spelled(event.name())))) {
      return Fault.of("That is not the " + columns.get(0) + " that the rule finds.", yours);
    }
    List<String> wrong =
        IntStream.range(1, columns.size())
            .filter(i -> !same(row.get(i), event.row().get(i)))
            .mapToObj(columns::get)
            .toList();
    if (wrong.isEmpty()) {
      return Optional.empty();
    }
    return Fault.of(
        "The " + columns.get(0) + " is right, but not " + String.join(" or ", wrong) + ".", yours);
  }

  /** A section may be written {@code shop}, {@code /shop} or {@code /shop/}. */
  private String spelled(String name) {
    return columns.get(0).equals("section") ? name.replace("/", "") : name;
  }
}
