package weblog.exercises.internal;

import java.util.List;

/** Part 9. The first right answers are to its tasks of today, and the second to release 0.2's. */
final class IncidentClauses {
  static final String BROKEN =
      """
      SELECT path, first_seen, last_seen, failures FROM (
        SELECT path, min(time) first_seen, max(time) last_seen, count(*) failures
        FROM logs WHERE status = 404 AND path <> '' GROUP BY path)
      JOIN logs USING (path) GROUP BY ALL
      HAVING count_if(status = 200 AND time < first_seen) > 0
        AND count_if(status = 200 AND time > first_seen AND time < last_seen) = 0
      ORDER BY failures DESC LIMIT 1""";

  private static final String OF_THE_PAGE = "FROM logs JOIN broken USING (path)";

  private IncidentClauses() {}

  static List<Attempts> all() {
    return List.of(brokenPage(), hostsThatMetIt(), hostsLost(), scan(), outage());
  }

  private static Attempts brokenPage() {
    String before = "status = 200 AND time < first_seen";
    String between = "status = 200 AND time > first_seen";
    return Attempts.table("9a", BROKEN)
        .right(
            """
            SELECT * FROM (
              SELECT path, min(time) first_seen, max(time) last_seen, count(*) failures
              FROM logs WHERE status = 404 AND path <> '' GROUP BY path HAVING failures >= 20) b
            LEFT SEMI JOIN logs e ON e.path = b.path AND e.status = 200 AND e.time < first_seen
            LEFT ANTI JOIN logs m
              ON m.path = b.path AND m.status = 200 AND m.time > first_seen AND m.time < last_seen
            ORDER BY failures DESC, first_seen, path LIMIT 1""")
        .wrong("any error", "status = 404", "status >= 400", "404")
        .wrong("the empty path", "AND path <> ''", "", "empty path")
        .wrong("never worked", before, "true", "before")
        .wrong("worked at any time", before, "status = 200", "before")
        .wrong("any status before", before, "time < first_seen", "before")
        .wrong("a 304 before", before, "status IN (200, 304) AND time < first_seen", "before")
        .wrong("a 200 in that second", "< first_seen", "<= first_seen", "before")
        .wrong("worked between", between, "false", "between")
        .wrong("a 304 between", between, "status IN (200, 304) AND time > first_seen", "between")
        .wrong("from the first second", "> first_seen", ">= first_seen", "between")
        .wrong("to the last second", "< last_seen", "<= last_seen", "between")
        .wrong("never worked again", "AND time < last_seen", "", "between")
        .wrong("hosts", "count(*)", "count(DISTINCT host)", "404")
        .wrong("the earliest", "failures DESC", "first_seen", "largest")
        .wrong("the longest", "failures DESC", "last_seen - first_seen DESC", "largest")
        .wrong("all of them", "LIMIT 1", "", "largest");
  }

  private static Attempts hostsThatMetIt() {
    return Attempts.number(
            "9b.met", "SELECT count(DISTINCT host) " + OF_THE_PAGE + " WHERE status = 404")
        .right(
            """
            SELECT count(*) FROM (
              SELECT host FROM logs WHERE path IN (SELECT path FROM broken)
              GROUP BY host HAVING any(status = 404))""")
        .wrong("requests", "DISTINCT", "", "different hosts")
        .wrong("any error", "= 404", ">= 400", "404")
        .wrong("all who came", "status = 404", "time BETWEEN first_seen AND last_seen", "404")
        .wrong("any page", OF_THE_PAGE, "FROM logs", "page");
  }

  private static Attempts hostsLost() {
    String metIt = "SELECT host " + OF_THE_PAGE + " WHERE status = 404";
    String gotItLater = OF_THE_PAGE + " WHERE status = 200";
    return Attempts.number(
            "9b.lost",
            "SELECT count(*) FROM (%s EXCEPT SELECT host %s AND time > last_seen)"
                .formatted(metIt, gotItLater))
        .right(
            """
            SELECT count(*) FROM (
              SELECT max(if(status = 404, time, NULL)) failed, max(if(status = 200, time, NULL)) got
              %s GROUP BY host)
            WHERE failed >= coalesce(got, failed)"""
                .formatted(OF_THE_PAGE))
        .wrong("also who never met it", " WHERE status = 404", "", "met")
        .wrong("requests", "EXCEPT", "EXCEPT ALL", "hosts")
        .wrong("a 304 will do", "= 200", "IN (200, 304)", "200")
        .wrong("a 206 will do", "= 200", "BETWEEN 200 AND 299", "200")
        .wrong("any page will do", gotItLater, "FROM logs, broken WHERE status = 200", "page")
        .wrong("before will do", "AND time > last_seen", "", "after")
        .wrong("that second will do", "> last_seen", ">= last_seen", "after");
  }

  private static Attempts scan() {
    String hour = "date_trunc('hour', time)";
    return Attempts.table(
            "9c",
            """
            SELECT min(host) host, min(time) first_seen, max(time) last_seen,
              count(DISTINCT path) paths
            FROM logs WHERE status = 404 GROUP BY logs.host, %s ORDER BY paths DESC LIMIT 1"""
                .formatted(hour))
        .right(
            """
            SELECT host, min(time) first_seen, max(time) last_seen, size(collect_set(path)) paths
            FROM logs WHERE status = 404 GROUP BY host, to_date(time), hour(time)
            HAVING paths >= 50 ORDER BY paths DESC, first_seen, host LIMIT 1""")
        .wrong("any status", "WHERE status = 404", "", "404")
        .wrong("any error", "= 404", ">= 400", "404")
        .wrong("repeats", "DISTINCT", "", "different paths")
        .wrong(
            "query cut off",
            "DISTINCT path",
            "DISTINCT substring_index(path, '?', 1)",
            "different paths")
        .wrong(
            "repeats dropped first",
            "FROM logs WHERE status = 404",
            "FROM (SELECT host, path, min(time) time FROM logs WHERE status = 404 GROUP BY 1, 2) logs",
            "404s")
        .wrong("one case", "DISTINCT path", "DISTINCT lower(path)", "different paths")
        .wrong("the most 404s", "paths DESC", "count(*) DESC", "different paths")
        .wrong("all hosts together", "logs.host, ", "", "host")
        .wrong("the whole log", ", " + hour, "", "hour")
        .wrong("a whole date", hour, "to_date(time)", "hour")
        .wrong("all dates together", hour, "hour(time)", "date")
        .wrong("months together", hour, "day(time), hour(time)", "date")
        .wrong("up to the full hour", hour, "ceil(bigint(time) / 3600)", "hour")
        .wrong("the earliest", "ORDER BY paths DESC", "HAVING paths >= 50 ORDER BY 2", "largest")
        .wrong("all of them", "LIMIT 1", "", "largest");
  }

  private static Attempts outage() {
    String section = "concat('/', regexp_extract(path, '^/([^/?]+/)', 1))";
    String runs =
        """
            SELECT section, min(time) first_seen, max(time) last_seen, count(*) failures FROM (
              SELECT *, count_if(gap > 1800) OVER (PARTITION BY section ORDER BY time) AS run FROM (
                SELECT *, bigint(time) - bigint(lag(time) OVER (PARTITION BY section ORDER BY time)) gap
                FROM (SELECT *, %s AS section FROM logs WHERE status >= 500)))
            GROUP BY section, run ORDER BY failures DESC LIMIT 1"""
            .formatted(section);
    return Attempts.table("9d", runs)
        .right(
            """
            SELECT section, min(time) first_seen, max(time) last_seen, count(*) failures FROM (
              SELECT time, regexp_extract(path, '^/([^/?]*)/', 1) AS section
              FROM logs WHERE status BETWEEN 500 AND 599)
            GROUP BY section, session_window(time, '1800.5 seconds')
            HAVING failures >= 20 ORDER BY failures DESC, first_seen, section LIMIT 1""")
        .wrong("503 only", ">= 500", "= 503", "server error")
        .wrong("not 500 itself", ">= 500", "> 500", "server error")
        .wrong("equal lines once", "SELECT *, concat", "SELECT DISTINCT *, concat", "server error")
        .wrong("not 599", ">= 500", "BETWEEN 500 AND 598", "server error")
        .wrong("any error", ">= 500", ">= 400 AND status <> 404", "server error")
        .wrong("a file as a folder", section, "split_part(path, '/', 2)", "section")
        .wrong("runs of the whole site", "PARTITION BY section", "", "section")
        .wrong(
            "gaps between all requests",
            spark ->
                spark.sql(
                    runs.replace(" WHERE status >= 500", "")
                        .replace("GROUP BY", "WHERE status >= 500 GROUP BY")),
            "30 minutes")
        .wrong("no runs", "section, run", "section", "30 minutes")
        .wrong("dates as runs", "section, run", "section, to_date(time)", "30 minutes")
        .wrong("30 minutes end it", "> 1800", ">= 1800", "30 minutes")
        .wrong("whole minutes", "gap > 1800", "gap DIV 60 > 30", "30 minutes")
        .wrong("midnight ends it", "section, run", "section, run, to_date(time)", "midnight")
        .wrong("hosts", "count(*)", "count(DISTINCT host)", "server error")
        .wrong(
            "the earliest", "ORDER BY failures DESC", "HAVING failures >= 20 ORDER BY 2", "largest")
        .wrong("the longest", "failures DESC", "last_seen - first_seen DESC", "largest")
        .wrong("all of them", "LIMIT 1", "", "largest");
  }
}
