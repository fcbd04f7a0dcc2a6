package weblog.files.internal;

import java.io.Serializable;

/** The lines of a file that start in {@code [start, end)}. Only a plain file is ever cut. */
public record FileSlice(LogFile file, long start, long end) implements Serializable {
  public static FileSlice whole(LogFile file) {
    return new FileSlice(file, 0, file.length());
  }
}
