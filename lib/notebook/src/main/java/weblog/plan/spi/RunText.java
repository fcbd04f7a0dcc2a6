package weblog.plan.spi;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import weblog.html.Html;

/** A run as plain text: a paragraph for each box, after those that feed it. */
public final class RunText {
  private RunText() {}

  public static String of(QueryRun run) {
    List<String> paragraphs = new ArrayList<>(List.of(Wording.summary(run)));
    run.last().withInputs().forEach(box -> paragraphs.add(box(box, run)));
    for (StageFigures stage : run.others()) {
      paragraphs.add(Wording.OTHERS + ": " + Wording.heading(stage) + written(stage));
    }
    return String.join("\n\n", paragraphs);
  }

  private static String box(Box box, QueryRun run) {
    List<String> lines = new ArrayList<>();
    box.samplings().forEach(stage -> lines.add(Wording.sampling(stage) + "\n" + figures(stage)));
    if (box.stages().isEmpty()) {
      lines.add(Wording.NO_TASKS);
    }
    box.stages().forEach(stage -> lines.add(Wording.heading(stage) + "\n" + figures(stage)));
    List<StageFigures> feeders = box.inputs().stream().flatMap(in -> in.stages().stream()).toList();
    feeders.forEach(stage -> lines.add("  <= from stage " + stage.id()));
    box.steps().forEach(step -> lines.add(step(step)));
    lines.add("  => " + Wording.exitName(box.exit()) + ": " + Wording.exitDetail(box.exit(), run));
    return String.join("\n", lines);
  }

  private static String step(Box.Step step) {
    String rows = step.rows() == null ? "" : ", " + Wording.count(step.rows(), "row");
    String details =
        step.details().stream()
            .map(detail -> "\n      " + Wording.detail(detail))
            .collect(Collectors.joining());
    return "  - " + Html.visible(step.name()) + rows + details;
  }

  private static String written(StageFigures stage) {
    return Wording.written(stage).stream().map(line -> "; " + line).collect(Collectors.joining());
  }

  private static String figures(StageFigures stage) {
    return "  %s%s\n  %s; %s"
        .formatted(
            Wording.read(stage),
            written(stage),
            Wording.largestTask(stage),
            Wording.slowestTask(stage));
  }
}
