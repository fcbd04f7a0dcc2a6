package weblog.parse.internal.bytes;

import java.util.regex.Pattern;

/** A terminal's colour codes, such as {@code ESC[33m}. */
public final class ColourCodes {
  private static final byte ESCAPE = 0x1b;
  private static final Pattern CODE = Pattern.compile("\\e\\[[0-9;]{0,20}[mK]");

  private ColourCodes() {}

  /** Removes all codes from a text that starts with one. Elsewhere a client may have sent them. */
  public static void removeIfLeading(TextView text) {
    if (text.length() > 0 && text.bytes[text.start] == ESCAPE) {
      text.set(CODE.matcher(text.string()).replaceAll(""));
    }
  }
}
