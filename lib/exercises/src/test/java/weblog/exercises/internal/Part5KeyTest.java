package weblog.exercises.internal;

import static org.apache.spark.sql.functions.desc;
import static org.assertj.core.api.Assertions.assertThat;
import static weblog.check.Test.assertCached;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import weblog.testing.Printed;

class Part5KeyTest extends ClauseTests {
  private static final String IS_404 = "status = 404";
  private static final String IS_4XX = "status BETWEEN 400 AND 499";

  @Override
  List<Attempts> clauses(Judge log) {
    return List.of(
        Attempts.number("5a", "SELECT count(*) FROM logs WHERE " + IS_404)
            .right("SELECT count_if(status = 404) FROM logs")
            .wrong("all 4xx", IS_404, IS_4XX, "404"),
        Attempts.table("5a.table", "SELECT * FROM logs WHERE " + IS_404)
            .right(spark -> spark.table("logs").filter("status > 403").filter("status < 405"))
            .right("*", "day(time) AS day, *")
            .wrong("all 4xx", IS_404, IS_4XX, "404", "another status")
            .wrong("410 too", IS_404, "status IN (404, 410)", "404")
            .wrong("no empty path", IS_404, IS_404 + " AND path <> ''", "empty path")
            .wrong("some columns", "*", "path, time", "columns are missing: host, status")
            .wrong("equal lines once", "*", "DISTINCT *", "404", "number of rows")
            .wrong(
                "as many other rows",
                spark -> log.logsDf().limit((int) log.requests().withStatus(404).count()),
                "another status"),
        Attempts.table(
                "5b", "SELECT DISTINCT path FROM (SELECT * FROM logs WHERE status = 404) LIMIT 40")
            .right("SELECT path FROM logs WHERE status = 404 GROUP BY 1 ORDER BY 1 DESC LIMIT 40")
            .wrong("any status", "WHERE " + IS_404, "", "404", "wrong")
            .wrong("repeats", "DISTINCT", "", "different", "more than once")
            .wrong("cut first", ") LIMIT 40", " LIMIT 40)", "different")
            .wrong("no cut", "LIMIT 40", "", "40"),
        ranking("5c", "path", "path", 20)
            .wrong("hosts", "count(*)", "count(DISTINCT host)", "not their hosts")
            .wrong("query cut off", "SELECT path", "SELECT substring_index(path, '?', 1)", "paths")
            .wrong("lower case", "SELECT path", "SELECT lower(path)", "paths")
            .wrong("no empty path", IS_404, IS_404 + " AND path <> ''", "empty path"),
        Attempts.table(
                "5c.rows", "(" + countBy("path", "path") + " ORDER BY 2 DESC LIMIT 20) ORDER BY 2")
            .right(") ORDER BY 2", ")")
            .wrong("the lowest", "DESC", "", "highest")
            .wrong("no empty path", IS_404, IS_404 + " AND path <> ''", "empty path"),
        ranking("5d", "host", "host", 25)
            .wrong("paths", "count(*)", "count(DISTINCT path)", "not its different paths")
            .wrong("all 4xx", IS_404, IS_4XX, "404"),
        ranking("5g", "day", "dayofmonth(time)", 5)
            .wrong("months apart", "GROUP BY", "GROUP BY month(time),", "whatever the month"),
        counts("5e", "day", "dayofmonth(time)")
            .wrong("months apart", "GROUP BY", "GROUP BY month(time),", "whatever the month")
            .wrong("day of the year", "dayofmonth", "dayofyear", "day of the month"),
        counts("5h", "hour", "hour(time)"),
        column("5f.days", "day(time)", "day(time)")
            .wrong(
                "the sample's", spark -> IntStream.rangeClosed(1, 30).boxed().toList(), "had any"),
        column("5f.counts", "count(*)", "day(time)"),
        column("5i.hours", "hour(time)", "hour(time)")
            .wrong(
                "the sample's",
                spark -> IntStream.range(0, 24).filter(hour -> hour != 5).boxed().toList(),
                "had any"),
        column("5i.counts", "count(*)", "hour(time)"),
        Attempts.table(
                "5j",
                """
                SELECT day(time) AS day, 100d * count_if(status = 404) / count(*) percent_not_found
                FROM logs GROUP BY day ORDER BY day""")
            .right(
                """
                SELECT day(time) AS day, avg(if(status = 404, 100, 0)) AS percent_not_found
                FROM logs GROUP BY day ORDER BY day""")
            .wrong("a fraction", "100d * ", "", "percent")
            .wrong(
                "whole numbers",
                "100d * count_if(status = 404) /",
                "100 * count_if(status = 404) DIV",
                "round")
            .wrong(
                "null for none",
                "count_if(status = 404)",
                "sum(if(status = 404, 1, NULL))",
                "null where 0")
            .wrong("days with 404s", "ORDER BY", "HAVING percent_not_found > 0 ORDER BY", "day"));
  }

  private static String countBy(String name, String key) {
    return "SELECT %s AS %s, count(*) AS count FROM logs WHERE status = 404 GROUP BY 1"
        .formatted(key, name);
  }

  private static Attempts ranking(String id, String name, String key, int rows) {
    String counts = countBy(name, key);
    return Attempts.table(id, counts + " ORDER BY count DESC LIMIT " + rows)
        .right(spark -> spark.sql(counts).orderBy(desc("count"), desc(name)).limit(rows))
        .wrong("410 too", IS_404, "status IN (404, 410)", "404")
        .wrong("lowest first", "DESC", "ASC", "highest")
        .wrong("no order", "ORDER BY count DESC", "", "highest")
        .wrong("no cut", "LIMIT " + rows, "", "too many");
  }

  private static Attempts counts(String id, String name, String key) {
    String overAll =
        "SELECT %s AS %s, count_if(status = 404) AS count FROM logs GROUP BY 1"
            .formatted(key, name);
    return Attempts.table(id, countBy(name, key) + " ORDER BY 1")
        .right(overAll + " HAVING count > 0 ORDER BY 1")
        .wrong("all 4xx", IS_404, IS_4XX, "404")
        .wrong("those without any", countBy(name, key), overAll, "had any")
        .wrong("no order", "ORDER BY 1", "", "wrong order");
  }

  private static Attempts column(String id, String value, String key) {
    String query = "SELECT %s FROM logs WHERE status = 404 GROUP BY %s".formatted(value, key);
    String order = " ORDER BY " + key;
    return Attempts.list(id, query + order)
        .right(query + " ORDER BY -" + key + " DESC")
        .wrong("no order", order, "", "order");
  }

  @Test
  void neverCachingFails() {
    Judge log = TestLogs.story(2, SEED);
    Dataset<Row> notFound = log.logsDf().filter("status = 404");
    assertThat(log.verdict("5a.rows", notFound)).isEqualTo(Judge.PASSES);
    assertThat(log.verdict("5a.cache", notFound)).contains("not cached");
    assertThat(Printed.by(() -> assertCached(notFound, "5a"))).contains("failed", "not cached");
    assertThat(Printed.by(() -> assertCached(notFound.cache(), "5a"))).contains("passed");
    assertThat(log.verdict("5a.cache", notFound)).isEqualTo(Judge.PASSES);
    assertThat(Printed.by(() -> assertCached(notFound.groupBy("host").count(), "5e")))
        .contains("not cached");
    notFound.unpersist();
  }
}
