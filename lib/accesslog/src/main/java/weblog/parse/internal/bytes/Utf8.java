package weblog.parse.internal.bytes;

import java.nio.charset.Charset;
import java.util.Arrays;

/** Checks and mends UTF-8. */
public final class Utf8 {
  private static final byte[][] WINDOWS_1252 = windows1252();

  private Utf8() {}

  /** Returns the length of the well-formed character at {@code at}, or 0 if there is none. */
  static int characterLength(byte[] b, int at, int to) {
    int lead = b[at] & 0xff;
    if (lead < 0x80) {
      return 1;
    }
    int length = lengthFromLead(lead);
    if (length == 0 || at + length > to) {
      return 0;
    }
    for (int i = 1; i < length; i++) {
      if ((b[at + i] & 0xc0) != 0x80) {
        return 0;
      }
    }
    int next = b[at + 1] & 0xff;
    boolean overlong = (lead == 0xe0 && next < 0xa0) || (lead == 0xf0 && next < 0x90);
    boolean noCharacter = (lead == 0xed && next > 0x9f) || (lead == 0xf4 && next > 0x8f);
    return overlong || noCharacter ? 0 : length;
  }

  private static int lengthFromLead(int lead) {
    if (lead < 0xc2 || lead > 0xf4) {
      return 0;
    }
    if (lead < 0xe0) {
      return 2;
    }
    return lead < 0xf0 ? 3 : 4;
  }

  /** Tells whether the range is well-formed and holds no control character. */
  static boolean isPrintable(byte[] b, int from, int to) {
    for (int i = from; i < to; ) {
      int length = characterLength(b, i, to);
      int lead = b[i] & 0xff;
      if (length == 0
          || lead < 0x20
          || lead == 0x7f
          || (lead == 0xc2 && (b[i + 1] & 0xff) < 0xa0)) {
        return false;
      }
      i += length;
    }
    return true;
  }

  /** Makes {@code text} well-formed, reading each byte that is not UTF-8 as Windows-1252. */
  public static void mend(TextView text) {
    byte[] b = text.bytes;
    byte[] out = null;
    int n = 0;
    for (int i = text.start; i < text.end; ) {
      int length = characterLength(b, i, text.end);
      if (length == 0) {
        if (out == null) {
          out = Arrays.copyOf(Arrays.copyOfRange(b, text.start, i), text.length() * 3);
        }
        for (byte mended : WINDOWS_1252[b[i++] & 0x7f]) {
          out[n++] = mended;
        }
      } else {
        if (out != null) {
          System.arraycopy(b, i, out, n, length);
        }
        n += length;
        i += length;
      }
    }
    if (out != null) {
      text.set(out, 0, n);
    }
  }

  /** The five bytes that Windows-1252 leaves out keep their number, as in a browser. */
  private static byte[][] windows1252() {
    Charset charset = Charset.forName("windows-1252");
    byte[][] table = new byte[128][];
    for (int c = 128; c < 256; c++) {
      String decoded = new String(new byte[] {(byte) c}, charset);
      table[c - 128] = Bytes.of(decoded.charAt(0) == 0xfffd ? Character.toString(c) : decoded);
    }
    return table;
  }
}
