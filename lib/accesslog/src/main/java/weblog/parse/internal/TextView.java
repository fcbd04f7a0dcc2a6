package weblog.parse.internal;

/** A reusable view of UTF-8 bytes that belong to someone else, or null. */
public final class TextView {
  byte[] bytes;
  int start;
  int end = -1;

  public boolean isNull() {
    return end < 0;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int start() {
    return start;
  }

  public int length() {
    return end - start;
  }

  /** Returns a copy as a string, or null. */
  public String string() {
    return isNull() ? null : Bytes.string(bytes, start, end);
  }

  void clear() {
    end = -1;
  }

  void set(byte[] b, int from, int to) {
    bytes = b;
    start = from;
    end = to;
  }

  public void set(String value) {
    byte[] b = Bytes.of(value);
    set(b, 0, b.length);
  }

  /** Sets a logged field, where a dash stands for null. */
  void setLogged(byte[] b, int from, int to) {
    if (Bytes.isDash(b, from, to)) {
      clear();
    } else {
      set(b, from, to);
    }
  }
}
