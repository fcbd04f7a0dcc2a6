package weblog.display;

import org.apache.spark.sql.Dataset;
import weblog.kernel.Notebook;
import weblog.plan.spi.QueryRun;
import weblog.plan.spi.RunHtml;
import weblog.plan.spi.RunText;
import weblog.settings.spi.Settings;

/** Shows how Spark runs a query. It needs no Spark UI, and its picture holds no script. */
public final class Plans {
  private Plans() {}

  /**
   * Runs a DataFrame, drops its rows, and shows the plan that ran: a box for each stage, with its
   * steps, tasks, rows, times and spill, and between the boxes the shuffles and broadcasts.
   *
   * <p>Each call plans the query afresh, with the session's present settings and caches. The
   * picture stops at a cache, unless this run had to fill it.
   */
  public static void showRun(Dataset<?> df) {
    if (!Display.isPresent(df)) {
      return;
    }
    if (Settings.drawsCharts()) {
      QueryRun run = QueryRun.of(df);
      Notebook.show(RunText.of(run), RunHtml.of(run));
    } else {
      Display.notDrawn("how the query runs");
    }
  }
}
