package weblog.parse.internal.bytes;

/** A reusable view of UTF-8 bytes that belong to someone else, or null. */
public final class TextView {
  public byte[] bytes;
  public int start;
  public int end = -1;

  public boolean isNull() {
    return end < 0;
  }

  public int length() {
    return end - start;
  }

  /** Returns a copy as a string, or null. */
  public String string() {
    return isNull() ? null : Bytes.string(bytes, start, end);
  }

  public String stringOr(String ifNull) {
    return isNull() ? ifNull : string();
  }

  public void clear() {
    end = -1;
  }

  public void set(byte[] b, int from, int to) {
    bytes = b;
    start = from;
    end = to;
  }

  public void set(String value) {
    byte[] b = Bytes.of(value);
    set(b, 0, b.length);
  }

  /** Sets a logged field, where a dash stands for null. */
  public void setLogged(byte[] b, int from, int to) {
    if (Bytes.isDash(b, from, to)) {
      clear();
    } else {
      set(b, from, to);
    }
  }
}
