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
spark.table("lines").select(col("*"), col("local_time").as("moment"), hour(col("local_time")).as("hour")).createOrReplaceTempView("dated");
var asked = weblog.Report.query("dated").where("_error IS NULL AND status BETWEEN 200 AND 599").whereIn("hour", List.of(9, 10));
var perDay = asked.by("weekday(cast(moment AS date))", "bigint(2000 * ln(1 + duration_ms))", "left(_corrupt_record, 200)", "CASE WHEN status = 404 THEN regexp_extract(path, '^/', 0) END").countDistinct("host");
var topPaths = asked.where("NOT lower(substring_index(path, '.', -1)) IN ('a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i', 'j', 'k') AND path <> ''").by("path", "cast(moment AS date)").top(5);
weblog.Report.table("warm-up", "paths", "", topPaths.by("path").top(3).select("path", "requests", "mean"));
weblog.report.Finding.show(List.of(new weblog.report.Finding("gap", "path", "/").covering(perDay.total()).says("{path} {start} {requests|request}").evidence(new weblog.report.Timeline("days", java.time.temporal.ChronoUnit.DAYS).bars("all", topPaths, "requests"))));
heatMap(weblog.Report.table("warm-up", "sizes", "", """
    WITH some AS (SELECT * FROM lines LEFT JOIN files USING (file_path) LIMIT 3)
    SELECT parse_user_agent(lower(host)).browser, row_number() OVER (ORDER BY byte_offset),
      round((SELECT median(status) FROM some), 1)
    FROM some"""), "sizes", "browser", "row");
