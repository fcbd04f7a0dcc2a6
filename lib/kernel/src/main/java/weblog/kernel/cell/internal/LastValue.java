package weblog.kernel.cell.internal;

import java.io.PrintStream;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.aggregate.Summarizer;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;
import tech.tablesaw.plotly.components.Figure;
import weblog.display.Display;
import weblog.settings.spi.Settings;

/** What a cell shows of a statement's value. Only its last statement can lack a semicolon. */
final class LastValue {
  private static final Pattern ASSIGNMENT = Pattern.compile("\\w+\\s*=[^=]");

  private LastValue() {}

  /** Shows a table or chart, and returns null for it. Returns the rest, to be shown as text. */
  static Object present(String statement, Object value) {
    // The kernel's own display returns an id.
    boolean isId = value instanceof String && statement.startsWith("display(");
    if (value == null || value instanceof PrintStream || isId) {
      return null;
    }
    if (statement.endsWith(";") || ASSIGNMENT.matcher(statement).lookingAt()) {
      return isTableOrChart(value) || hasOnlyAnAddress(value) ? null : value;
    }
    return show(value) ? null : value;
  }

  /** Tells whether the value was one to show. The result of a command has no columns to show. */
  static boolean show(Object value) {
    boolean isStream = value instanceof Dataset<?> df && df.isStreaming();
    if (!isTableOrChart(value) || isStream || Settings.isGrading()) {
      return false;
    }
    if (!(value instanceof Dataset<?> df && df.columns().length == 0)) {
      Display.display(value);
    }
    return true;
  }

  /** Goes by the package first, so that no cell waits for the classes of a library it lacks. */
  private static boolean isTableOrChart(Object value) {
    if (value instanceof Dataset) {
      return true;
    }
    return value != null
        && value.getClass().getName().matches("(tech\\.tablesaw|org\\.knowm|weblog\\.display).*")
        && (value instanceof Table
            || value instanceof Column
            || value instanceof Summarizer
            || value instanceof Figure
            || value instanceof Chart);
  }

  /** JJava's own results, such as that of %time, are drawn by JJava. */
  private static boolean hasOnlyAnAddress(Object value) {
    try {
      return value.getClass().getMethod("toString").getDeclaringClass() == Object.class
          && !value.getClass().getName().startsWith("org.dflib.");
    } catch (NoSuchMethodException | LinkageError e) {
      return false;
    }
  }
}
