package weblog.parse.internal.bytes;

import java.util.HexFormat;

/** The ways in which a server escapes what a client sent. */
public enum Escapes {
  /** Apache's and nginx's own. What would not be printable stays as it was written. */
  SERVER,
  /** nginx's {@code escape=json}, and the server's own besides. */
  JSON,
  /** HAProxy's {@code #22} for a quote. */
  HAPROXY,
  NONE;

  /** Tells whether a backslash keeps a quote from ending a field. */
  public boolean escapesQuotes() {
    return this == SERVER || this == JSON;
  }

  /** Replaces the escapes in {@code text}. Allocates only where there is one. */
  public void decode(TextView text) {
    if (this == NONE || text.isNull()) {
      return;
    }
    if (Bytes.find(text.bytes, text.start, text.end, this == HAPROXY ? '#' : '\\') < text.end) {
      if (this == HAPROXY) {
        // The same escapes as a server's, in another spelling.
        String asServer = text.string().replace("\\", "\\\\");
        text.set(asServer.replaceAll("#(?=\\p{XDigit}{2})", "\\\\x"));
      }
      decodeBackslashes(text);
    }
  }

  /** Decodes {@code \"}, {@code \\}, runs such as {@code \xc3\xa9}, and for JSON its own. */
  private void decodeBackslashes(TextView text) {
    byte[] b = text.bytes;
    int to = text.end;
    byte[] out = new byte[text.length()];
    int n = 0;
    for (int i = text.start; i < to; ) {
      if (b[i] != '\\' || i + 1 == to) {
        int plain = Bytes.find(b, i + 1, to, '\\') - i;
        System.arraycopy(b, i, out, n, plain);
        n += plain;
        i += plain;
      } else if (b[i + 1] == '"' || b[i + 1] == '\\' || (this == JSON && b[i + 1] == '/')) {
        out[n++] = b[i + 1];
        i += 2;
      } else if (hex(b, i, to, 'x', 2) >= 0) {
        int run = i;
        int decoded = n;
        for (; hex(b, i, to, 'x', 2) >= 0; i += 4) {
          out[n++] = (byte) hex(b, i, to, 'x', 2);
        }
        if (!Utf8.isPrintable(out, decoded, n)) {
          System.arraycopy(b, run, out, decoded, i - run);
          n = decoded + i - run;
        }
      } else if (this == JSON && "bfnrt".indexOf(b[i + 1]) >= 0) {
        out[n++] = (byte) "\b\f\n\r\t".charAt("bfnrt".indexOf(b[i + 1]));
        i += 2;
      } else if (this == JSON && hex(b, i, to, 'u', 4) >= 0) {
        StringBuilder units = new StringBuilder();
        for (; hex(b, i, to, 'u', 4) >= 0; i += 6) {
          units.append((char) hex(b, i, to, 'u', 4));
        }
        for (byte unit : Bytes.of(units.toString())) {
          out[n++] = unit;
        }
      } else {
        out[n++] = b[i++];
      }
    }
    text.set(out, 0, n);
  }

  /** Returns the value of an escape such as {@code \x41} at {@code at}, or -1. */
  private static int hex(byte[] b, int at, int to, char letter, int digits) {
    if (at + 2 + digits > to || b[at] != '\\' || b[at + 1] != letter) {
      return -1;
    }
    int value = 0;
    for (int i = at + 2; i < at + 2 + digits; i++) {
      if (!HexFormat.isHexDigit(b[i])) {
        return -1;
      }
      value = value * 16 + HexFormat.fromHexDigit(b[i]);
    }
    return value;
  }

  /** Finds the next quote that no backslash escapes. A field can end in an escaped backslash. */
  public static int findQuote(byte[] b, int from, int to) {
    int i = Bytes.findEither(b, from, to, '"', '\\');
    while (i < to && b[i] == '\\') {
      i = Bytes.findEither(b, i + 2, to, '"', '\\');
    }
    return i;
  }
}
