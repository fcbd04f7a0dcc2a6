package weblog.kernel.cell.internal;

import java.util.Map;
import java.util.Timer;
import java.util.TimerTask;
import java.util.UUID;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkStatusTracker;
import weblog.kernel.spi.KernelSupport.Output;
import weblog.session.spi.Sessions;

/** A bar for the Spark jobs of the running statement, once they have taken a second. */
final class ProgressBar {
  private static final long POLL_MILLIS = 100;
  private static final long SHOW_AFTER_MILLIS = 900;

  private final SparkContext spark;
  private final Output output;

  private int lastJob = -1;
  private int lastClearedJob = -1;
  private long busySince = -1;
  private String displayId;
  private String shown;

  ProgressBar(SparkContext spark, Output output) {
    this.spark = spark;
    this.output = output;
  }

  void start() {
    Timer timer = new Timer("spark-progress", true);
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            if (spark.isStopped()) {
              timer.cancel();
            } else if (Presence.isWatching()) {
              poll();
            }
          }
        },
        POLL_MILLIS,
        POLL_MILLIS);
  }

  /** Empties the bar's output. Jupyter has no message that removes an output. */
  synchronized void clear() {
    if (displayId != null) {
      output.publish(Map.of(), displayId, true);
    }
    displayId = shown = null;
    busySince = -1;
    lastClearedJob = lastJob;
  }

  private synchronized void poll() {
    SparkStatusTracker tracker = spark.statusTracker();
    int done = 0;
    int tasks = 0;
    for (int jobId : activeJobsOfCells(tracker)) {
      var job = tracker.getJobInfo(jobId);
      if (jobId > lastClearedJob && job.isDefined()) {
        lastJob = Math.max(lastJob, jobId);
        for (int stageId : job.get().stageIds()) {
          var stage = tracker.getStageInfo(stageId);
          if (stage.isDefined()) {
            done += stage.get().numCompletedTasks();
            tasks += stage.get().numTasks();
          }
        }
      }
    }
    long now = System.nanoTime() / 1_000_000;
    if (tasks > 0 && busySince == -1) {
      busySince = now;
    }
    if (tasks > 0 && now - busySince >= SHOW_AFTER_MILLIS) {
      show(done, tasks, Math.round((now - busySince) / 1000.0));
    }
  }

  private static int[] activeJobsOfCells(SparkStatusTracker tracker) {
    int[] active = tracker.getActiveJobIds();
    return active.length == 0
        ? active
        : ArrayUtils.removeElements(active, tracker.getJobIdsForTag(JobNames.OF_NO_CELL));
  }

  private void show(int done, int tasks, long seconds) {
    String text =
        "Spark job " + lastJob + ": " + done + " of " + tasks + " tasks done, " + seconds + " s";
    if (Sessions.lacksExecutors(spark)) {
      text += ". Waiting for an executor, which needs a worker with enough free cores and memory.";
    }
    if (!text.equals(shown)) {
      String value = done == 0 ? "" : " value=\"" + done + "\"";
      String html =
          "<div class=\"weblog-progress\"><progress max=\""
              + tasks
              + "\""
              + value
              + "></progress> "
              + text
              + "</div>";
      boolean update = displayId != null;
      if (!update) {
        displayId = UUID.randomUUID().toString();
      }
      output.publish(Map.of("text/plain", text, "text/html", html), displayId, update);
      shown = text;
    }
  }
}
