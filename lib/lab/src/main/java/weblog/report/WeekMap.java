package weblog.report;

import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import weblog.display.Charts;
import weblog.report.internal.Outputs;
import weblog.session.internal.Sessions;

/** A heat map of the requests in each hour of the week. */
public final class WeekMap {
  private WeekMap() {}

  /** Adds it to the report. Takes groups that each lie within one hour. */
  public static void show(String title, Groups groups) {
    Groups slots =
        groups
            .where(group -> group.first() != null)
            .with("slot", group -> hourOfTheWeek(group.first()))
            .by("slot");
    Outputs.publish(Map.of("week", slots.select("slot", "requests").rows(), "title", title));
    if (Outputs.isForReading()) {
      draw(title, slots.lookUp("slot"));
    }
  }

  private static int hourOfTheWeek(LocalDateTime time) {
    return 24 * (time.getDayOfWeek().getValue() - 1) + time.getHour();
  }

  private static void draw(String title, Function<Object, Group> slots) {
    List<Row> cells = new ArrayList<>();
    for (int day = 6; day >= 0; day--) {
      String name = DayOfWeek.of(day + 1).name().substring(0, 3);
      for (int hour = 0; hour < 24; hour++) {
        cells.add(RowFactory.create(hour, name, slots.apply(24 * day + hour).requests()));
      }
    }
    StructType schema = StructType.fromDDL("hour int, weekday string, requests long");
    Charts.heatMap(Sessions.current().createDataFrame(cells, schema), title, "hour", "weekday");
  }
}
