package weblog.exercises.internal;

import static org.apache.spark.sql.functions.desc;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import weblog.check.spi.Fault;

class Part4KeyTest extends ClauseTests {
  private static final String NOT_200 =
      "SELECT path, count(*) AS count FROM logs WHERE status <> 200 GROUP BY path";
  private static final String HOSTS_BY_DAY =
      "FROM (SELECT DISTINCT host, dayofmonth(time) AS day FROM logs) GROUP BY day ORDER BY day";
  private static final String PER_HOST = "count(*) / count(DISTINCT host)";
  private static final String BY_DAY = " FROM logs GROUP BY day(time) ORDER BY day(time)";

  @Override
  List<Attempts> clauses(Judge log) {
    return List.of(
        Attempts.table("4a.table", NOT_200)
            .right(
                "SELECT path, count_if(status != 200) count FROM logs GROUP BY 1 HAVING count > 0")
            .wrong("errors only", "<> 200", ">= 400", "not 200")
            .wrong("2xx is fine", "<> 200", "NOT BETWEEN 200 AND 299", "not 200")
            .wrong("1xx is fine", "<> 200", "> 200", "not 200")
            .wrong("hosts", "count(*)", "count(DISTINCT host)", "requests", "count is wrong")
            .wrong("no empty path", "<> 200", "<> 200 AND path <> ''", "empty path")
            .wrong("no counts", ", count(*) AS count", "", "columns"),
        Attempts.table("4a", NOT_200 + " ORDER BY count DESC LIMIT 10")
            .right(spark -> spark.sql(NOT_200).orderBy(desc("count"), desc("path")).limit(10))
            .wrong("2xx is fine", "<> 200", "NOT BETWEEN 200 AND 299", "not 200")
            .wrong("lowest first", "DESC", "ASC", "highest")
            .wrong("no order", "ORDER BY count DESC", "", "highest")
            .wrong("no cut", "LIMIT 10", "", "ten"),
        Attempts.number("4b", "SELECT count(DISTINCT host) FROM logs")
            .right(spark -> spark.table("logs").groupBy("host").count().count())
            .wrong("repeats", "DISTINCT", "", "different hosts")
            .wrong("once a day", "host", "host, day(time)", "different hosts")
            .wrong("a part of the log", "logs", "logs WHERE path <> ''", "empty path"),
        Attempts.table("4c.pairs.table", "SELECT host, dayofmonth(time) AS day FROM logs")
            .right("SELECT host, int(date_format(time, 'd')) AS day FROM logs")
            .right("SELECT day(time) AS d, host FROM logs")
            .wrong("the whole table", "host, dayofmonth(time) AS day", "*", "columns")
            .wrong("paths", "host,", "path,", "hosts is wrong")
            .wrong("no repeats", "SELECT", "SELECT DISTINCT", "each request")
            .wrong("weekday", "dayofmonth", "dayofweek", "day of the month"),
        Attempts.table(
                "4c.distinct.table", "SELECT DISTINCT host, dayofmonth(time) AS day FROM logs")
            .right("SELECT host, day(time) AS day FROM logs GROUP BY 1, 2")
            .right("SELECT DISTINCT day(time) AS d, host FROM logs")
            .wrong("repeats", "DISTINCT", "", "just once")
            .wrong("day of the year", "dayofmonth", "dayofyear", "day of the month"),
        Attempts.table("4c", "SELECT day, count(*) AS count " + HOSTS_BY_DAY)
            .right("SELECT day(time) AS day, count(DISTINCT host) AS count" + BY_DAY)
            .wrong("requests", "DISTINCT", "", "once")
            .wrong("day of the year", "dayofmonth", "dayofyear", "day of the month")
            .wrong(
                "months apart",
                "AS day FROM logs) GROUP BY",
                "AS day, month(time) m FROM logs) GROUP BY m,",
                "whatever the month")
            .wrong("no order", "ORDER BY day", "", "wrong order"),
        Attempts.table("4c.rows", "SELECT day, count(*) AS count " + HOSTS_BY_DAY + " DESC")
            .right("ORDER BY day DESC", "")
            .wrong("requests, in the wrong order too", "DISTINCT", "", "once"),
        Attempts.table("4c.order", "SELECT day, count(*) AS count " + HOSTS_BY_DAY)
            .right("ORDER BY day", "ORDER BY -day DESC")
            .wrong("no order", "ORDER BY day", "", "wrong order"),
        Attempts.list("4d.days", "SELECT day " + HOSTS_BY_DAY)
            .right("SELECT day(time)" + BY_DAY)
            .wrong(
                "the sample's",
                spark -> IntStream.rangeClosed(1, 31).boxed().toList(),
                "had a request")
            .wrong("no order", "ORDER BY day", "", "order"),
        Attempts.list("4d.counts", "SELECT count(*) " + HOSTS_BY_DAY)
            .right("SELECT count(DISTINCT host)" + BY_DAY)
            .wrong("sorted by count", "ORDER BY day", "ORDER BY 1", "order"),
        Attempts.table(
                "4e", "SELECT day(time) AS day, " + PER_HOST + " AS avg_requests_per_host" + BY_DAY)
            .right(
                """
                SELECT day, avg(requests) AS avg_requests_per_host
                FROM (SELECT day(time) AS day, count(*) AS requests FROM logs GROUP BY day, host)
                GROUP BY day ORDER BY day""")
            .wrong("whole numbers", " / ", " DIV ", "round")
            .wrong("rounded", PER_HOST, "round(" + PER_HOST + ", 2)", "round")
            .wrong("months apart", "GROUP BY", "GROUP BY month(time),", "whatever the month")
            .wrong("upside down", PER_HOST, "count(DISTINCT host) / count(*)", "divide")
            .wrong("no order", "ORDER BY day(time)", "", "order"),
        Attempts.list("4f.days", "SELECT day(time)" + BY_DAY)
            .right("SELECT DISTINCT dayofmonth(time) FROM logs ORDER BY 1")
            .wrong("backwards", "ORDER BY day(time)", "ORDER BY 1 DESC", "order"),
        Attempts.list("4f.averages", "SELECT int(" + PER_HOST + ")" + BY_DAY)
            .right("SELECT count(*) DIV count(DISTINCT host)" + BY_DAY)
            .wrong("rounded", " int(", " round(", "cut off")
            .wrong("no order", "ORDER BY day(time)", "", "order"));
  }

  @Test
  void aSlipIsShownWithARequestButOnlyInTheDetail() {
    Judge log = TestLogs.story(2, SEED);
    Dataset<Row> onlyErrors = log.logsDf().filter("status >= 400").groupBy("path").count();
    Fault fault = log.expected("4a.table").faultOf(onlyErrors).orElseThrow();
    assertThat(fault.kind()).contains("redirects and 304 too").doesNotContain("[");
    assertThat(fault.detail()).containsPattern("A request that shows it: .*, 304, ");
  }
}
