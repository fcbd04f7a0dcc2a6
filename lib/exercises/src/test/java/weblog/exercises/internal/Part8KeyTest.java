package weblog.exercises.internal;

import static org.apache.spark.sql.functions.col;
import static weblog.testing.LabSpark.session;

import java.util.List;

class Part8KeyTest extends ClauseTests {
  private static final String REQUESTS =
      """
      SELECT host, time, path,
        served AND NOT asset_ending AS is_page, served AND asset_ending AS is_asset
      FROM (
        SELECT *, status IN (200, 304) AND path <> '' AS served,
          path RLIKE '(?i)^[^?]*[.](gif|jpe?g|png|svg|webp|ico|xbm|css|js|woff2?)([?]|$)' asset_ending
        FROM logs)""";

  private static final String NUMBERED =
      """
      SELECT host, time, path, is_page, is_asset,
        count_if(previous IS NULL OR bigint(time) - bigint(previous) > 1800) OVER w AS visit
      FROM (
        SELECT *, lag(time) OVER w AS previous FROM requests
        WINDOW w AS (PARTITION BY host ORDER BY time))
      WINDOW w AS (PARTITION BY host ORDER BY time)""";

  @Override
  List<Attempts> clauses(Judge log) {
    session().sql(REQUESTS).localCheckpoint().createOrReplaceTempView("requests");
    session().sql(NUMBERED).localCheckpoint().createOrReplaceTempView("numbered");
    return List.of(
        numbered(), visits(), visitsUnderOtherNames(), entryPages(), dailyTop(), robots());
  }

  private static Attempts numbered() {
    String gap = "bigint(time) - bigint(previous)";
    String ofPage = "max(if(is_page, time, NULL)) OVER (PARTITION BY host ORDER BY time ROWS %s)";
    return Attempts.table("8a", NUMBERED)
        .right(
            """
            SELECT host, time, path, is_page, is_asset,
              dense_rank() OVER (PARTITION BY host ORDER BY start) AS visit
            FROM (
              SELECT *, max(if(recent = 0, time, NULL)) OVER (PARTITION BY host ORDER BY time) start
              FROM (
                SELECT *, count(*) OVER (PARTITION BY host ORDER BY bigint(time)
                  RANGE BETWEEN 1800 PRECEDING AND 1 PRECEDING) AS recent
                FROM requests))""")
        .wrong("30 minutes end it", "> 1800", ">= 1800", "exactly 30 minutes")
        .wrong("30 seconds", "> 1800", "> 30", "more than 30 minutes")
        .wrong("no numbers", spark -> spark.table("requests"), "The columns are")
        .wrong("whole minutes", gap + " > 1800", "(" + gap + ") DIV 60 > 30", "30 minutes")
        .wrong("clock times", gap, "pmod(" + gap + ", 86400)", "30 minutes")
        .wrong("midnight ends it", "> 1800", "> 1800 OR day(time) > day(previous)", "midnight")
        .wrong(
            "gaps between pages",
            "lag(time) OVER w",
            "coalesce(%s, lag(time) OVER w)"
                .formatted(ofPage.formatted("BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING")),
            "every kind")
        .wrong(
            "pages only",
            "FROM requests",
            "FROM requests WHERE is_page",
            "each request keeps its row")
        .wrong(
            "equal lines once",
            "FROM requests",
            "FROM (SELECT DISTINCT * FROM requests)",
            "each request")
        .wrong("all hosts together", "PARTITION BY host", "", "host")
        .wrong("from 0", "previous IS NULL OR", "", "the number 1");
  }

  private static Attempts visits() {
    String pages = "count_if(is_page)";
    String length = "bigint(max(time)) - bigint(min(time))";
    return Attempts.table(
            "8b.named",
            """
            SELECT host, min(visit) visit, min(time) start, %s seconds, %s pages
            FROM numbered GROUP BY host, numbered.visit"""
                .formatted(length, pages))
        .right(
            """
            SELECT host, visit, timestamp(min(second)) start, max(second) - min(second) seconds,
              sum(int(is_page)) pages
            FROM (SELECT *, unix_timestamp(time) second FROM numbered) GROUP BY visit, host""")
        .wrong("a row for each host", ", numbered.visit", "", "each visit")
        .wrong(
            "starts at a page",
            "min(time) start",
            "coalesce(min(time) FILTER (WHERE is_page), min(time)) start",
            "first request")
        .wrong(
            "ends at a page",
            "max(time)",
            "coalesce(max(time) FILTER (WHERE is_page), max(time))",
            "last")
        .wrong(
            "clock times",
            length,
            "bigint(max(time)) % 86400 - bigint(min(time)) % 86400",
            "last",
            "seconds is wrong")
        .wrong(
            "visits with pages",
            "numbered.visit",
            "numbered.visit HAVING pages > 0",
            "no page",
            "too few")
        .wrong("count counts false too", "count_if", "count", "pages is wrong")
        .wrong("null for no page", pages, "sum(if(is_page, 1, NULL))", "null where 0 belongs")
        .wrong("all but assets", pages, "count_if(NOT is_asset)", "pages")
        .wrong("a page once", pages, "size(collect_set(if(is_page, path, NULL)))", "twice");
  }

  /** Release 0.2's notebook has this check, which takes columns by position too. */
  private static Attempts visitsUnderOtherNames() {
    return Attempts.table(
            "8b",
            """
            SELECT host, visit, min(time), bigint(max(time)) - bigint(min(time)), count_if(is_page)
            FROM numbered GROUP BY host, visit""")
        .right("visit, min(time)", "visit, string(min(time))")
        .wrong("pages only", "GROUP BY", "WHERE is_page GROUP BY", "too few");
  }

  private static Attempts entryPages() {
    return Attempts.table(
            "8c",
            """
            SELECT path, count(*) AS count FROM (
              SELECT *, row_number() OVER (PARTITION BY host, visit ORDER BY time, path) AS place
              FROM numbered WHERE is_page) WHERE place = 1
            GROUP BY path ORDER BY count DESC LIMIT 10""")
        .right(
            """
            SELECT path, count(*) AS count FROM (
              SELECT min(struct(time, path)).path path FROM numbered WHERE is_page GROUP BY host, visit)
            GROUP BY path ORDER BY count DESC, path DESC LIMIT 10""")
        .wrong("first request", "WHERE is_page", "", "first page")
        .wrong("all but assets", "WHERE is_page", "WHERE NOT is_asset", "first page")
        .wrong("numbered too soon", "WHERE is_page) WHERE", ") WHERE is_page AND", "first page")
        .wrong("of each host", "host, visit", "host", "visit")
        .wrong("by path alone", "time, path", "path", "first page")
        .wrong("by time alone", "time, path", "time", "same second")
        .wrong("path that sorts last", "time, path", "time, path DESC", "same second")
        .wrong("capitals as small letters", "time, path", "time, lower(path)", "same second")
        .wrong("a double click twice", "row_number", "rank", "same second")
        .wrong("hosts", "count(*)", "count(DISTINCT host)", "visit")
        .wrong("lowest first", "count DESC", "count", "highest")
        .wrong("no cut", "LIMIT 10", "", "too many");
  }

  private static Attempts dailyTop() {
    String counts =
        "SELECT to_date(time) date, path, count(*) count FROM requests WHERE is_page GROUP BY 1, 2";
    return Attempts.table(
            "8d",
            """
            SELECT date, path, count FROM (
              SELECT *, row_number() OVER (PARTITION BY date ORDER BY count DESC) place FROM (%s))
            WHERE place <= 3"""
                .formatted(counts))
        .right(
            """
            SELECT date, inline(slice(sort_array(collect_list(struct(count, path)), false), 1, 3))
            FROM (%s) GROUP BY date"""
                .formatted(counts))
        .right("count DESC", "count DESC, path")
        .right("to_date(time)", "date_trunc('day', time)")
        .wrong("all requests", "WHERE is_page", "", "no page")
        .wrong(
            "each row twice",
            "SELECT date, path, count",
            "SELECT date, path, explode(array(count, count))",
            "more than once")
        .wrong("all but assets", "is_page", "NOT is_asset", "page")
        .wrong("day of the month", "to_date", "dayofmonth", "no whole date")
        .wrong("hosts", "count(*)", "count(DISTINCT host)", "count is wrong")
        .wrong("of the whole log", "PARTITION BY date", "", "dates have too few")
        .wrong("months together", "PARTITION BY date", "PARTITION BY day(date)", "whole date")
        .wrong("ties share a place", "row_number", "rank", "more than three")
        .wrong("two", "<= 3", "< 3", "three")
        .wrong("least requested", "count DESC", "count", "most requested");
  }

  private static Attempts robots() {
    String robots =
        """
            SELECT host, count(*) AS visits, count_if(requests >= 3 AND assets = 0) AS mechanical
            FROM (
              SELECT host, count(path) AS requests, count_if(is_asset) AS assets
              FROM numbered GROUP BY host, visit)
            GROUP BY host HAVING mechanical > visits / 2""";
    return Attempts.table("8e", robots)
        .right(
            """
            SELECT host, count(*) AS visits, sum(mark) AS mechanical FROM (
              SELECT host, int(count(*) > 2 AND NOT any(is_asset)) mark
              FROM numbered GROUP BY host, visit)
            GROUP BY host HAVING avg(mark) > 0.5""")
        .wrong("four requests", ">= 3", "> 3", "at least 3", "too few")
        .wrong("two requests", ">= 3", ">= 2", "at least 3")
        .wrong("pages", "count(path)", "count_if(is_page)", "any kind")
        .wrong("readable requests", "count(path)", "count_if(path <> '')", "empty path")
        .wrong("different paths", "count(path)", "count(DISTINCT path)", "at least 3")
        .wrong("one asset", "assets = 0", "assets <= 1", "asset")
        .wrong(
            "nothing but pages", "count_if(is_asset)", "count_if(NOT is_page)", "asset", "too few")
        .wrong("of each host", "host, visit)", "host)", "visit")
        .wrong("half", "> visits / 2", ">= visits / 2", "more than half", "too many")
        .wrong("all", "> visits / 2", "= visits", "more than half")
        .wrong(
            "mechanical visits only", "visit)", "visit HAVING requests >= 3 AND assets = 0)", "all")
        .wrong(
            "only its mechanical visits",
            spark -> spark.sql(robots).withColumn("visits", col("mechanical")),
            "visits is wrong");
  }
}
