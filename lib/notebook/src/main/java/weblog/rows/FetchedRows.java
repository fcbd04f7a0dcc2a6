package weblog.rows;

import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import scala.jdk.javaapi.CollectionConverters;
import weblog.html.Html;
import weblog.kernel.Notebook;

/**
 * Rows on the driver. Dates and times are {@code java.time} values in the session's time zone.
 *
 * @param cut whether there were more rows
 */
public record FetchedRows(List<String> columns, List<List<Object>> rows, boolean cut) {
  private static final int CELL_CHARACTERS = 500;
  private static final int TABLE_CHARACTERS = 2_000_000;
  private static final String MUTED = "<i style=\"color:#888\">";

  /** Fetches the first rows of a DataFrame. */
  public static FetchedRows of(Dataset<?> df, int maxRows) {
    if (maxRows < 0 || maxRows == Integer.MAX_VALUE) {
      throw new IllegalArgumentException("Cannot fetch " + maxRows + " rows");
    }
    return of(df, df.toDF().takeAsList(maxRows + 1), maxRows);
  }

  /** Takes the first of the rows that were fetched from a DataFrame. */
  public static FetchedRows of(Dataset<?> df, List<Row> taken, int maxRows) {
    ZoneId zone = zoneOf(df.sparkSession());
    List<List<Object>> rows = taken.stream().limit(maxRows).map(row -> cells(row, zone)).toList();
    return new FetchedRows(List.of(df.columns()), rows, taken.size() > maxRows);
  }

  /** Fetches all rows, and refuses more than {@code maxRows}. */
  public static FetchedRows whole(Dataset<?> df, int maxRows, String caller) {
    FetchedRows fetched = of(df, maxRows);
    if (fetched.cut) {
      throw new IllegalArgumentException(
          caller
              + " takes at most "
              + maxRows
              + " rows, as it copies them all out of Spark."
              + " Aggregate first, or use limit(n).");
    }
    return fetched;
  }

  private static List<Object> cells(Row row, ZoneId zone) {
    return IntStream.range(0, row.length()).mapToObj(i -> cell(row.get(i), zone)).toList();
  }

  /** Returns a date or time of any kind as {@code java.time}'s local one, and all else as it is. */
  public static Object local(Object value) {
    boolean isTime = value instanceof Timestamp || value instanceof Instant;
    if (!isTime && !(value instanceof java.sql.Date)) {
      return value;
    }
    var session = SparkSession.getDefaultSession();
    return cell(value, session.isDefined() ? zoneOf(session.get()) : ZoneId.systemDefault());
  }

  private static ZoneId zoneOf(SparkSession spark) {
    return ZoneId.of(spark.conf().get("spark.sql.session.timeZone"), ZoneId.SHORT_IDS);
  }

  private static Object cell(Object value, ZoneId zone) {
    if (value instanceof Timestamp time) {
      return LocalDateTime.ofInstant(time.toInstant(), zone);
    } else if (value instanceof Instant time) {
      return LocalDateTime.ofInstant(time, zone);
    } else if (value instanceof java.sql.Date date) {
      return date.toLocalDate();
    } else if (value instanceof Row row) {
      return cells(row, zone);
    } else if (value instanceof scala.collection.Map<?, ?> map) {
      return CollectionConverters.asJava(map);
    } else if (value instanceof scala.collection.Seq<?> seq) {
      return CollectionConverters.asJava(seq).stream().map(item -> cell(item, zone)).toList();
    }
    return value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value;
  }

  public List<Object> column(int index) {
    return rows.stream().map(row -> row.get(index)).toList();
  }

  /** Writes a value in the same way in every locale. */
  public static String text(Object value) {
    if (value instanceof LocalDateTime time) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time).replace('T', ' ');
    } else if (value instanceof Double number
        && Math.abs(number) >= 1e7
        && Math.abs(number) < 1e18) {
      return BigDecimal.valueOf(number).toPlainString();
    }
    return String.valueOf(value);
  }

  /** Shows the rows as a table, each value as {@code format} writes it. A huge one is cut. */
  public void show(Function<Object, String> format) {
    StringBuilder html = new StringBuilder("<table " + Html.NO_MATH + "><thead><tr>");
    List<String> styles = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      boolean numbers = column(i).stream().anyMatch(Number.class::isInstance);
      styles.add(
          numbers
              ? " style=\"text-align:right\">"
              : " style=\"text-align:left;white-space:pre-wrap;overflow-wrap:anywhere;max-width:none\">");
      html.append("<th style=\"text-align:").append(numbers ? "right" : "left").append("\">");
      html.append(Html.escape(columns.get(i))).append("</th>");
    }
    html.append("</tr></thead><tbody>");
    StringBuilder plain = new StringBuilder(String.join(" | ", columns));
    int count = 0;
    while (count < rows.size() && html.length() < TABLE_CHARACTERS) {
      List<Object> row = rows.get(count++);
      html.append("<tr>");
      for (int i = 0; i < row.size(); i++) {
        html.append("<td").append(styles.get(i)).append(markup(row.get(i), format)).append("</td>");
      }
      html.append("</tr>");
      plain.append(
          row.stream()
              .map(value -> Html.visible(shown(value, format)))
              .collect(Collectors.joining(" | ", "\n", "")));
    }
    String note = footnote(count);
    html.append("</tbody></table>")
        .append(note.isEmpty() ? "" : Html.paragraph(MUTED + note + "</i>"));
    Notebook.show((plain + "\n" + note).strip(), html.toString());
  }

  private String footnote(int shownRows) {
    if (cut || shownRows < rows.size()) {
      return "The first " + shownRows + " rows; there are more.";
    }
    if (columns.isEmpty()) {
      return "No columns.";
    }
    return rows.isEmpty() ? "No rows." : "";
  }

  private static String markup(Object value, Function<Object, String> format) {
    if ("".equals(value)) {
      return MUTED + "(empty)</i>";
    }
    String text = Html.escape(shown(value, format));
    return value == null ? MUTED + text + "</i>" : text;
  }

  private static String shown(Object value, Function<Object, String> format) {
    return Html.shorten(format.apply(value), CELL_CHARACTERS);
  }
}
