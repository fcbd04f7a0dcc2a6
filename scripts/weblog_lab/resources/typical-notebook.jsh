// Touches what notebooks commonly use, so that its classes go into the class-data archive.
import java.util.*;
import org.apache.spark.sql.*;
import static org.apache.spark.sql.functions.*;
import static weblog.display.Charts.*;
import static weblog.display.Display.display;
import tech.tablesaw.plotly.api.LinePlot;

SparkSession spark = weblog.Lab.start();
Dataset<Row> logs = weblog.Lab.logsDf();
logs.createOrReplaceTempView("logs");
Dataset<Row> sizes = spark.sql("SELECT minute(time) AS m, avg(content_size) AS size FROM logs GROUP BY 1 ORDER BY 1").cache();
display(logs.withColumn("m", minute(col("time"))).join(sizes, "m").groupBy("m").agg(count_distinct(col("path")), sum("size")).orderBy(desc("m")));
display(logs.describe("status").union(logs.describe("content_size")));
display(spark.read().text(weblog.Lab.logFiles()).select(weblog.spark.LogFunctions.parseLogTime(regexp_extract(col("value"), "\\[(.*?)]", 1))));
lineChart(sizes, "sizes", "minute", "bytes");
barChart(sizes.select("m").as(Encoders.INT()).collectAsList(), sizes.select("size").as(Encoders.DOUBLE()).collectAsList(), "sizes", "minute", "bytes");
display(LinePlot.create("sizes", weblog.display.Tables.toTable(sizes), "m", "size"));
weblog.check.Test.assertRowCount(logs, weblog.check.Exercises.answer("4c.pairs"), "");
weblog.Lab.logLines().javaRDD().map(String::length).countByValue().size();
weblog.Report.start();
var site = weblog.SiteLog.read(spark);
weblog.report.Finding.show(site.findings(java.util.Map.of("scanner.paths", 1, "broken-page.requests", 1, "gap.minutes", 1, "gap.expected_requests", 0)));
weblog.Report.figures(site.keyFigures());
weblog.report.WeekMap.show("warm-up", site.periods());
weblog.Report.table("warm-up", "paths", "", "SELECT path, count(*) AS requests FROM errors GROUP BY ALL ORDER BY requests DESC, path LIMIT 3");
weblog.Report.table("warm-up", "rejects", "", site.rejectedLines());
heatMap(weblog.Report.table("warm-up", "sizes", "", """
    WITH some AS (SELECT * FROM lines LEFT JOIN files USING (file_path) LIMIT 3)
    SELECT parse_user_agent(lower(host)).browser, row_number() OVER (ORDER BY byte_offset),
      round((SELECT median(status) FROM some), 1)
    FROM some"""), "sizes", "browser", "row");
