package weblog.kernel.cell.internal;

import java.util.Locale;

/** How much one cell may still show. Huge outputs freeze a browser and bloat the notebook. */
public final class OutputLimit {
  private static final int RESULT_CHARACTERS = 5_000;
  private static final int PRINTED_CHARACTERS = 100_000;
  private static final int PRINTED_LINES = 2_000;
  private static final int LONG_LINES = 200;
  private static final int DISPLAYS = 300;
  private static final int DISPLAYED_CHARACTERS = 3_000_000;

  private int printedCharacters;
  private int printedLines;
  private boolean printingIsCut;
  private int displays;
  private long displayedCharacters;
  private Verdict latestVerdict = Verdict.SHOW;

  /** What becomes of a table, chart or note. */
  public enum Verdict {
    SHOW,
    /** It is the first one too many, and {@link #DISPLAYS_CUT} takes its place. */
    SAY_CUT,
    DROP
  }

  public static final String DISPLAYS_CUT =
      "[Cut: this cell has shown too many tables or charts. The rest are left out.]";

  /** Returns the text of a cell's value, cut if it is long. */
  public static String result(String text) {
    if (text.length() <= RESULT_CHARACTERS) {
      return text;
    }
    return start(text, RESULT_CHARACTERS)
        + String.format(
            Locale.ROOT,
            "\n[Cut: the first %,d of %,d characters. To look at a few rows, use display(df) or"
                + " takeAsList(5).]",
            RESULT_CHARACTERS,
            text.length());
  }

  /** Returns what to show of printed text: all, a start and a notice, or from then on nothing. */
  public synchronized String printed(String text) {
    if (printingIsCut) {
      return "";
    }
    int fits = 0;
    while (fits < text.length()
        && printedCharacters < PRINTED_CHARACTERS
        && printedLines < PRINTED_LINES) {
      printedLines += text.charAt(fits) == '\n' ? 1 : 0;
      printedCharacters++;
      fits++;
    }
    if (fits == text.length()) {
      return text;
    }
    printingIsCut = true;
    return start(text, fits)
        + String.format(
            Locale.ROOT,
            "\n[Cut: a cell prints at most %,d lines or %,d characters. The rest is left out.]\n",
            PRINTED_LINES,
            PRINTED_CHARACTERS);
  }

  /** Tells whether the output fills several screens. */
  public synchronized boolean isLong() {
    return printedLines + displays > LONG_LINES || printedCharacters > LONG_LINES * 100;
  }

  /** Counts a table, chart or note of a size. None is shown in part. */
  public synchronized Verdict displayed(long characters) {
    if (latestVerdict != Verdict.SHOW) {
      latestVerdict = Verdict.DROP;
    } else if (displays >= DISPLAYS || displayedCharacters >= DISPLAYED_CHARACTERS) {
      latestVerdict = Verdict.SAY_CUT;
    } else {
      displays++;
      displayedCharacters += characters;
    }
    return latestVerdict;
  }

  /** Does not cut between the two halves of a character such as an emoji. */
  private static String start(String text, int length) {
    boolean splits = length > 0 && Character.isHighSurrogate(text.charAt(length - 1));
    return text.substring(0, splits ? length - 1 : length);
  }
}
