package weblog.html;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts log text into markup as text. */
public final class Html {
  /** Keeps MathJax from reading the text between two dollar signs as a formula. */
  public static final String NO_MATH = "class=\"mathjax_ignore tex2jax_ignore\"";

  /** Control characters, and those that turn the direction of the text around. */
  private static final Pattern UNSEEN =
      Pattern.compile("[\\p{Cc}\\x{202a}-\\x{202e}\\x{2066}-\\x{2069}]");

  private Html() {}

  /** Uses only the entities that Plotly knows too. */
  public static String escape(String text) {
    return visible(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&#34;")
        .replace("$", "&#36;");
  }

  /** Wraps markup in a paragraph. */
  public static String paragraph(String markup) {
    return "<p " + NO_MATH + ">" + markup + "</p>";
  }

  /** Spells out the characters that would not show. */
  public static String visible(String text) {
    return UNSEEN
        .matcher(text)
        .replaceAll(
            match -> {
              int c = match.group().charAt(0);
              return Matcher.quoteReplacement(String.format(c < 0x100 ? "\\x%02x" : "\\u%04x", c));
            });
  }

  /** Cuts a text to a length, with dots to show that it was cut. */
  public static String shorten(String text, int length) {
    return text.codePointCount(0, text.length()) <= length
        ? text
        : text.substring(0, text.offsetByCodePoints(0, length - 1)) + "…";
  }
}
