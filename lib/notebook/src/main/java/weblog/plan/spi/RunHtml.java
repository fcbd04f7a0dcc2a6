package weblog.plan.spi;

import static weblog.html.Html.escape;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import weblog.html.Html;

/**
 * A run as a picture, in which rows flow from the top down.
 *
 * <p>It is made of {@code div}s with plain inline styles. JupyterLab keeps those in a notebook that
 * it does not trust, where it drops style sheets and refuses SVG.
 */
public final class RunHtml {
  private static final String PICTURE =
      "overflow-x:auto;white-space:nowrap;font-size:12px;line-height:1.45;color:#222;"
          + "background-color:#fff;padding:8px";
  private static final String BRANCH =
      "display:inline-block;vertical-align:bottom;text-align:center;margin:0 5px";
  private static final String BOX =
      "display:inline-block;width:300px;text-align:left;white-space:normal;"
          + "overflow-wrap:anywhere;border:1px solid #0072b2;border-radius:6px";
  private static final String HEADING =
      "background-color:#0072b2;color:#fff;font-weight:bold;padding:3px 8px";
  private static final String SAMPLING = "background-color:#dde6ec;padding:3px 8px";
  private static final String FIGURES = "background-color:#eef5fa;padding:3px 8px";
  private static final String EXIT =
      "display:inline-block;max-width:280px;white-space:normal;overflow-wrap:anywhere;"
          + "padding:3px 12px;border-radius:12px;background-color:";
  private static final String ARROW = div("color:#666;line-height:1.2", "&#9660;");

  private RunHtml() {}

  public static String of(QueryRun run) {
    String summary =
        div("font-weight:bold;white-space:normal;margin-bottom:6px", escape(Wording.summary(run)));
    String picture = summary + branch(run.last(), run) + others(run.others());
    return "<div " + Html.NO_MATH + ">" + part("run", PICTURE, picture) + "</div>";
  }

  /** Draws a box, with its inputs side by side above it and its exit below. */
  private static String branch(Box box, QueryRun run) {
    String inputs = each(box.inputs(), input -> branch(input, run));
    // A line gathers several inputs, whose arrows would otherwise point past the box.
    String gathered =
        box.inputs().size() > 1 ? div("border-bottom:2px solid #999", inputs) + ARROW : inputs;
    return div(BRANCH, div("", gathered) + box(box) + ARROW + exit(box.exit(), run));
  }

  private static String box(Box box) {
    String samplings =
        each(box.samplings(), s -> div(SAMPLING, escape(Wording.sampling(s))) + figures(s));
    String headings =
        box.stages().isEmpty()
            ? div(HEADING, Wording.NO_TASKS)
            : each(box.stages(), stage -> div(HEADING, escape(Wording.heading(stage))));
    String steps = div("padding:3px 8px", each(box.steps(), RunHtml::step));
    return part("stage", BOX, samplings + headings + steps + each(box.stages(), RunHtml::figures));
  }

  private static String step(Box.Step step) {
    String rows = step.rows() == null ? "" : div("float:right", Wording.count(step.rows(), "row"));
    String details =
        each(step.details(), d -> div("color:#555;padding-left:10px", escape(Wording.detail(d))));
    return div("", rows + "<b>" + escape(step.name()) + "</b>") + details;
  }

  private static String figures(StageFigures stage) {
    String traffic = div("", Wording.read(stage)) + written(stage);
    String largest = div("", Wording.largestTask(stage)) + bars(stage.rowsIn());
    String slowest = div("", Wording.slowestTask(stage)) + bars(stage.millis());
    return div(FIGURES, traffic + largest + slowest);
  }

  private static String written(StageFigures stage) {
    return each(Wording.written(stage), line -> div("", line));
  }

  /** Draws the median's bar over that of the highest figure, so that skew shows as orange. */
  private static String bars(StageFigures.PerTask figure) {
    long percent = figure.most() == 0 ? 100 : 100 * figure.median() / figure.most();
    String median = div("height:4px;background-color:#56b4e9;width:" + percent + "%", "");
    return div("background-color:#d55e00;margin-bottom:2px", median);
  }

  private static String exit(Box.Exit exit, QueryRun run) {
    String colour =
        switch (exit.kind()) {
          case SHUFFLE -> "#ffd98a";
          case BROADCAST -> "#b7ead9";
          case CACHE, SUBQUERY, RESULT -> "#e6e6e6";
        };
    String text =
        "<b>" + Wording.exitName(exit) + "</b><br>" + escape(Wording.exitDetail(exit, run));
    String label = part("exit", EXIT + colour, text);
    return exit.kind() == Box.Exit.Kind.RESULT ? label : label + ARROW;
  }

  private static String others(List<StageFigures> stages) {
    if (stages.isEmpty()) {
      return "";
    }
    return div("margin:8px 0 4px", Wording.OTHERS + ":") + each(stages, RunHtml::other);
  }

  private static String other(StageFigures stage) {
    String heading = div(HEADING, Wording.heading(stage));
    return div(BRANCH, div(BOX, heading + div(FIGURES, written(stage))));
  }

  private static <T> String each(List<T> items, Function<T, String> markup) {
    return items.stream().map(markup).collect(Collectors.joining());
  }

  /** A part has a class, by which a test or a style sheet can find it. */
  private static String part(String name, String style, String markup) {
    return "<div class=\"weblog-" + name + "\" style=\"" + style + "\">" + markup + "</div>";
  }

  private static String div(String style, String markup) {
    return (style.isEmpty() ? "<div>" : "<div style=\"" + style + "\">") + markup + "</div>";
  }
}
