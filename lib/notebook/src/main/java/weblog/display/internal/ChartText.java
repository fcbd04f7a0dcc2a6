package weblog.display.internal;

import java.awt.Font;
import java.awt.font.FontRenderContext;
import java.text.Bidi;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import weblog.html.Html;
import weblog.rows.FetchedRows;
import weblog.settings.spi.Settings;

/** A chart's text: how it is written, and how much room it takes. */
public final class ChartText {
  private static final int LABEL_CHARACTERS = 60;
  private static final String LEFT_TO_RIGHT = Character.toString(0x200e);
  private static final String NO_WIDTH = Character.toString(0x200b);
  private static final FontRenderContext SMOOTH = new FontRenderContext(null, true, false);

  private ChartText() {}

  /** Spells out what would not show, and keeps the parts of a path from left to right. */
  static String drawable(String text) {
    String shown =
        Html.visible(text)
            .codePoints()
            .mapToObj(Character::toString)
            .map(sign -> hasFont(sign) ? sign : "<U+%04X>".formatted(sign.codePointAt(0)))
            .collect(Collectors.joining());
    boolean turns = Bidi.requiresBidi(shown.toCharArray(), 0, shown.length());
    return turns && shown.contains("/")
        ? shown.replace("/", LEFT_TO_RIGHT + "/" + LEFT_TO_RIGHT)
        : shown;
  }

  /** A run that draws no charts may have no font to ask. */
  public static boolean hasFont(String text) {
    return !Settings.drawsCharts()
        || text.chars().allMatch(c -> c < 0x80)
        || withFonts(() -> ChartStyle.TEXT.canDisplayUpTo(text) == -1);
  }

  /** Returns labels that differ from each other, though shortening can make two equal. */
  public static List<String> labels(List<?> values) {
    Set<String> used = new HashSet<>();
    List<String> labels = new ArrayList<>();
    for (Object value : values) {
      String base = "".equals(value) ? "(empty)" : shortened(drawable(FetchedRows.text(value)));
      String label = base;
      for (int n = 2; !used.add(label); n++) {
        label = base + " (" + n + ")";
      }
      labels.add(label);
    }
    return labels;
  }

  /** Keeps both ends, as paths often differ only in their last part. */
  static String shortened(String label) {
    if (label.codePointCount(0, label.length()) <= LABEL_CHARACTERS) {
      return label;
    }
    int tail = label.offsetByCodePoints(label.length(), -LABEL_CHARACTERS / 2);
    return Html.shorten(label, LABEL_CHARACTERS / 2) + label.substring(tail);
  }

  /**
   * Returns the labels for an axis, of which only one in every few is shown. XChart makes room for
   * the one with the most characters and cuts any wider one, so the widest is given the most.
   */
  static List<String> ticks(List<String> labels, int every) {
    List<String> ticks =
        IntStream.range(0, labels.size())
            .mapToObj(i -> i % every == 0 ? labels.get(i) : " ")
            .collect(Collectors.toCollection(ArrayList::new));
    String widest = ticks.stream().max(Comparator.comparingInt(ChartText::width)).orElseThrow();
    String longest = ticks.stream().max(Comparator.comparingInt(String::length)).orElseThrow();
    if (width(longest) < width(widest)) {
      String padding = NO_WIDTH.repeat(longest.length() + 1 - widest.length());
      ticks.set(ticks.indexOf(widest), widest + padding);
    }
    return ticks;
  }

  static int widest(List<String> labels) {
    return labels.stream().mapToInt(ChartText::width).max().orElse(0);
  }

  static int width(String label) {
    return width(label, ChartStyle.TEXT);
  }

  static int width(String text, Font font) {
    return Settings.drawsCharts()
        ? withFonts(() -> font.getStringBounds(text, SMOOTH).getBounds().width)
        : 0;
  }

  /** Runs what needs Java's fonts, and says what to install if there are none. */
  static <T> T withFonts(Supplier<T> work) {
    try {
      return work.get();
    } catch (InternalError | LinkageError e) {
      throw new IllegalStateException(
          "Cannot draw: Java finds no font or no graphics library. On Debian, install fontconfig,"
              + " fonts-dejavu-core and libharfbuzz0b.",
          e);
    }
  }
}
