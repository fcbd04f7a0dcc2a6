package weblog.plan.spi;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import weblog.html.Html;

/** The words that the picture and the text of a run share. */
final class Wording {
  static final String NO_TASKS = "No tasks of its own";
  static final String OTHERS = "Also ran, outside the final plan";

  private static final int DETAIL_CHARACTERS = 160;
  private static final List<String> UNITS = List.of("kB", "MB", "GB", "TB", "PB");

  private Wording() {}

  /** For example: "2 stages, 4 tasks, 1 shuffle, 1.2 kB shuffled." */
  static String summary(QueryRun run) {
    List<StageFigures> stages = run.stages();
    long tasks = stages.stream().mapToLong(StageFigures::tasks).sum();
    long shuffled = stages.stream().mapToLong(StageFigures::shuffleBytes).sum();
    long spilled = stages.stream().mapToLong(StageFigures::spilledBytes).sum();
    String text =
        String.join(
            ", ",
            count(stages.size(), "stage"),
            count(tasks, "task"),
            count(run.shuffles(), "shuffle"),
            bytes(shuffled)
                + " shuffled"
                + (spilled == 0 ? "." : ", " + bytes(spilled) + " spilled."));
    return run.complete()
        ? text
        : text + " Spark did not report all tasks: figures may be too low.";
  }

  static String heading(StageFigures stage) {
    return "Stage " + stage.id() + ": " + count(stage.tasks(), "task");
  }

  static String sampling(StageFigures stage) {
    return heading(stage) + ", a first pass that samples rows for the sort";
  }

  static String read(StageFigures stage) {
    return "in: " + count(stage.rowsIn().total(), "row");
  }

  /** Returns a line for the shuffle that a stage wrote, and one for its spill, if it has those. */
  static List<String> written(StageFigures stage) {
    List<String> lines = new ArrayList<>();
    if (stage.shuffleId() != null) {
      lines.add("out: " + count(stage.shuffleRows(), "row") + ", " + bytes(stage.shuffleBytes()));
    }
    if (stage.spilledBytes() > 0) {
      String tasks = count(stage.tasksThatSpilled(), "task");
      lines.add("spill: " + bytes(stage.spilledBytes()) + " to disk, by " + tasks);
    }
    return lines;
  }

  static String largestTask(StageFigures stage) {
    StageFigures.PerTask rows = stage.rowsIn();
    return "largest task " + count(rows.most(), "row") + ", median " + number(rows.median());
  }

  static String slowestTask(StageFigures stage) {
    StageFigures.PerTask millis = stage.millis();
    return "slowest task "
        + number(millis.most())
        + " ms, median "
        + number(millis.median())
        + " ms";
  }

  static String exitName(Box.Exit exit) {
    return switch (exit.kind()) {
      case SHUFFLE -> "Shuffle (Exchange)";
      case BROADCAST -> "Broadcast";
      case CACHE -> "Cache";
      case SUBQUERY -> "Subquery";
      case RESULT -> "Result";
    };
  }

  static String exitDetail(Box.Exit exit, QueryRun run) {
    return exit.kind() == Box.Exit.Kind.RESULT ? count(run.rows(), "row") : detail(exit.detail());
  }

  /** Shortens a piece of a plan, which may hold any text that the query does. */
  static String detail(String text) {
    return Html.visible(Html.shorten(text, DETAIL_CHARACTERS));
  }

  static String count(long number, String noun) {
    return number(number) + " " + noun + (number == 1 ? "" : "s");
  }

  static String bytes(long bytes) {
    if (bytes < 1000) {
      return count(bytes, "byte");
    }
    double size = bytes / 1000.0;
    int unit = 0;
    while (size >= 999.95 && unit < UNITS.size() - 1) {
      size /= 1000;
      unit++;
    }
    return String.format(Locale.ROOT, "%.1f %s", size, UNITS.get(unit));
  }

  private static String number(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }
}
