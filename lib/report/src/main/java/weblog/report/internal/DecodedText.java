package weblog.report.internal;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A text with its escapes undone, which knows where each character came from in the original. */
final class DecodedText {
  /** Each group is one way to spell a character; {@link #character} reads them in this order. */
  private static final Pattern ESCAPE =
      Pattern.compile(
          "(?i)(%e[0-9a-f](?:%[89ab][0-9a-f]){2})"
              + "|(?:%u|\\\\u)([0-9a-f]{4})"
              + "|(?:%|\\\\x)([0-9a-f]{2})"
              + "|&#x([0-9a-f]{1,4});?"
              + "|&#([0-9]{1,4});?"
              + "|[\\[({]([.:@]|dot|at)[\\])}]"
              + "|([\\x{3002}\\x{ff01}-\\x{ff61}])");

  /** A text with more layers than this, itself included, is not searched but hidden whole. */
  static final int MAX_LAYERS = 9;

  final String text;

  /** Where each character starts in the original, and last the original's length. */
  private final int[] origins;

  private DecodedText(String text, int[] origins) {
    this.text = text;
    this.origins = origins;
  }

  static DecodedText of(String original) {
    int[] origins = new int[original.length() + 1];
    Arrays.setAll(origins, i -> i);
    return new DecodedText(original, origins);
  }

  /** Gives {@code %253A}, {@code %3A} and {@code :}. It stops when there is one too many. */
  List<DecodedText> layers() {
    var all = Stream.iterate(this, layer -> layer != null, DecodedText::decodeOnce);
    return all.limit(MAX_LAYERS + 1).toList();
  }

  private DecodedText decodeOnce() {
    StringBuilder decoded = new StringBuilder();
    int[] starts = new int[origins.length];
    Matcher escape = ESCAPE.matcher(text);
    int done = 0;
    while (escape.find()) {
      System.arraycopy(origins, done, starts, decoded.length(), escape.start() - done + 1);
      decoded.append(text, done, escape.start()).append(character(escape));
      done = escape.end();
    }
    if (done == 0) {
      return null;
    }
    System.arraycopy(origins, done, starts, decoded.length(), text.length() - done + 1);
    return new DecodedText(decoded.append(text, done, text.length()).toString(), starts);
  }

  DecodedText part(int start, int end) {
    return new DecodedText(text.substring(start, end), Arrays.copyOfRange(origins, start, end + 1));
  }

  /** Marks the characters of the original that a stretch of this text stands for. */
  void mark(int start, int end, BitSet original) {
    original.set(origins[start], origins[end]);
  }

  /** Puts a word, chosen by its position, in the place of each marked stretch of a text. */
  static String replace(String original, BitSet marks, IntFunction<String> word) {
    StringBuilder masked = new StringBuilder();
    int done = 0;
    for (int start = marks.nextSetBit(0); start >= 0; start = marks.nextSetBit(done)) {
      masked.append(original, done, start).append(word.apply(start));
      done = marks.nextClearBit(start);
    }
    return masked.append(original, done, original.length()).toString();
  }

  private static char character(Matcher escape) {
    if (escape.group(1) != null) {
      byte[] bytes = HexFormat.of().parseHex(escape.group(1).replace("%", ""));
      return new String(bytes, StandardCharsets.UTF_8).charAt(0);
    }
    for (int group = 2; group <= 4; group++) {
      if (escape.group(group) != null) {
        return (char) Integer.parseInt(escape.group(group), 16);
      }
    }
    if (escape.group(5) != null) {
      return (char) Integer.parseInt(escape.group(5));
    }
    if (escape.group(6) != null) {
      return escape.group(6).replaceAll("(?i)dot", ".").replaceAll("(?i)at", "@").charAt(0);
    }
    char narrow = Normalizer.normalize(escape.group(7), Normalizer.Form.NFKC).charAt(0);
    return narrow == 0x3002 ? '.' : narrow;
  }
}
