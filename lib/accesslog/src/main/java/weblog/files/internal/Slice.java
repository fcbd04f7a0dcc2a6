package weblog.files.internal;

import java.io.Serializable;

/** The lines of a file that start in {@code [start, end)}. Only a plain file is ever cut. */
public record Slice(LogFile file, long start, long end) implements Serializable {
  public static Slice whole(LogFile file) {
    return new Slice(file, 0, file.length());
  }
}
