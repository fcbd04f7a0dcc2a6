// The kinds of statement that the lab's cells hold. Each is short, as a cell waits for its end.
// Handouts carry this file, so it solves no exercise. No lambda here may go to Spark's tasks.
import java.util.*;
import org.apache.spark.sql.*;
import org.apache.spark.sql.expressions.Window;
import static org.apache.spark.sql.functions.*;
import static weblog.display.Charts.*;
import static weblog.display.Display.display;

Dataset<Row> rows = weblog.table.spi.LabTable.load(weblog.kernel.warmup.internal.Rehearsal.lines()).requests();
rows.createOrReplaceTempView("rows");

Dataset<Row> perHost = rows.filter(col("status").notEqual(304)).groupBy("host").count();
display(perHost.orderBy(desc("count"), col("host")).limit(10));
perHost.collectAsList().size();
long paths = rows.select("path").distinct().count();
display(rows.agg(countDistinct("path"), min("content_size"), avg("content_size")));

Dataset<Row> pairs = rows.select(col("path"), hour(col("time")).as("hour"));
display(pairs, 5);
pairs.distinct().count();
Dataset<Row> perHour = pairs.distinct().groupBy("hour").count().na().drop().orderBy("hour").cache();
display(perHour, 24);
List<Integer> hours = perHour.select("hour").as(Encoders.INT()).collectAsList();
List<Long> counts = perHour.collectAsList().stream().map(row -> row.getLong(1)).toList();
lineChart(hours, counts, "Paths", "hour", "paths");

Dataset<Row> bytes = rows.groupBy(dayofmonth(col("time")).as("hour")).agg(sum("content_size").as("bytes"));
Dataset<Row> joined = bytes.join(perHour, "hour").select(col("hour"), col("bytes").divide(col("count")).as("mean")).orderBy("hour").cache();
display(joined);
joined.select(col("mean").cast("int")).as(Encoders.INT()).collectAsList();
barChart(joined, "Means", "hour", "bytes");

display(rows.sparkSession().sql("SELECT status, count(*) AS n FROM rows WHERE path LIKE '%1%' GROUP BY status ORDER BY n"));
display(perHost.withColumn("before", lag(col("count"), 1).over(Window.partitionBy("count").orderBy("host"))), 3);
