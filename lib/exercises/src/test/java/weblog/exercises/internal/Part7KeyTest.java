package weblog.exercises.internal;

import java.util.List;

/** Part 7's rows. Its plans are in {@link PlanRulesTest}. */
class Part7KeyTest extends ClauseTests {
  private static final String OUTCOMES =
      """
      VALUES (200, 'served'), (304, 'served'), (301, 'redirected'), (302, 'redirected'),
        (404, 'missing') AS names(status, outcome)""";
  private static final String BUSIEST_HOUR =
      """
      WITH busiest AS (
        SELECT date_trunc('hour', time) AS start, start + INTERVAL 1 HOUR AS next
        FROM logs GROUP BY 1 ORDER BY count(*) DESC, 1 LIMIT 1)
      SELECT status, count(*) AS count FROM logs CROSS JOIN busiest
      """;

  @Override
  List<Attempts> clauses(Judge log) {
    return List.of(errorsByHour(), endings(), outcomes(), oneHour());
  }

  private static Attempts errorsByHour() {
    String errors = "count_if(status >= 400)";
    return Attempts.table(
            "7a",
            "SELECT hour(time) hour, count(*) requests, " + errors + " errors FROM logs GROUP BY 1")
        .right(
            """
            SELECT hour(time) hour, sum(1) requests, sum(if(status < 400, 0, 1)) errors
            FROM logs GROUP BY 1""")
        .wrong("not 400 itself", ">= 400", "> 400", "400 or more")
        .wrong("4xx only", ">= 400", "BETWEEN 400 AND 499", "400 or more")
        .wrong("up to 599", ">= 400", "BETWEEN 400 AND 599", "400 or more")
        .wrong("null for none", errors, "sum(if(status >= 400, 1, NULL))", "null where 0 belongs")
        .wrong("no row for none", "BY 1", "BY 1 HAVING errors > 0", "without an error", "too few")
        .wrong("count counts false too", "count_if", "count", "errors is wrong")
        .wrong("no errors", ", " + errors + " errors", "", "The columns are")
        .wrong("requests that worked", "count(*)", "count_if(status < 400)", "requests");
  }

  private static Attempts endings() {
    String file = "substring_index(path, '?', 1)";
    return Attempts.table(
            "7b",
            "SELECT regexp_extract(%s, '[.]([^./]*)$', 1) ending, count(*) count FROM logs GROUP BY 1"
                .formatted(file))
        .right(
            """
            SELECT if(contains(name, '.'), substring_index(name, '.', -1), '') ending, count(*) count
            FROM (SELECT element_at(split(split(path, '[?]')[0], '/'), -1) name FROM logs)
            GROUP BY 1""")
        .wrong(
            "after any dot",
            "regexp_extract(%s, '[.]([^./]*)$', 1)".formatted(file),
            "substring_index(path, '.', -1)",
            "rows")
        .wrong("the empty ending twice", "GROUP BY 1", "GROUP BY 1, path LIKE '%.'", "same ending")
        .wrong("query left on", file, "path", "query")
        .wrong("cut at the last ?", file, "regexp_replace(path, '[?][^?]*$', '')", "query")
        .wrong("dots in folders", "[^./]", "[^.]", "folder")
        .wrong("first dot", "[^./]", "[^/]", "last dot")
        .wrong("name without a dot", "'[.]([", "'([", "no dot")
        .wrong("lower case", "path", "lower(path)", "case")
        .wrong("letters and digits only", "[^./]", "[a-zA-Z0-9]", "last dot")
        .wrong("no empty path", "logs", "logs WHERE path <> ''", "empty path");
  }

  private static Attempts outcomes() {
    String orOther = "coalesce(outcome, 'other')";
    return Attempts.table(
            "7c",
            """
            SELECT %s outcome, sum(requests) count
            FROM (SELECT status, count(*) requests FROM logs GROUP BY 1)
            LEFT JOIN %s USING (status) GROUP BY 1"""
                .formatted(orOther, OUTCOMES))
        .right(
            "SELECT %s outcome, count(*) count FROM logs LEFT JOIN %s USING (status) GROUP BY 1"
                .formatted(orOther, OUTCOMES))
        .wrong("inner join", "LEFT JOIN", "JOIN", "other", "too few")
        .wrong("null for other", orOther, "outcome", "other", "wrong outcome")
        .wrong("all 2xx", "'other'", "if(status DIV 100 = 2, 'served', 'other')", "other")
        .wrong("303 too", "'other'", "if(status = 303, 'redirected', 'other')", "other")
        .wrong("statuses", "sum(requests)", "count(*)", "requests", "count is wrong");
  }

  private static Attempts oneHour() {
    String inTheHour = "time >= start AND time < next";
    return Attempts.table("7d", BUSIEST_HOUR + "WHERE " + inTheHour + " GROUP BY 1")
        .right(
            BUSIEST_HOUR + "WHERE date(time) = date(start) AND hour(time) = hour(start) GROUP BY 1")
        .wrong("the whole date", inTheHour, "date(time) = date(start)", "hour", "too many")
        .wrong("no counts", ", count(*) AS count", "", "The columns are")
        .wrong("every date", inTheHour, "hour(time) = hour(start)", "hour")
        .wrong("not its first second", ">= start", "> start", "hour")
        .wrong("one second more", "< next", "<= next", "hour");
  }
}
