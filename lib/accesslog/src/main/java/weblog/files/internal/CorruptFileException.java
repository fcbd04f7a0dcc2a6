package weblog.files.internal;

import java.io.IOException;

/** The file's own bytes are at fault, not the disk or the network that they came from. */
final class CorruptFileException extends IOException {
  private static final long serialVersionUID = 1;

  CorruptFileException(String message, Throwable cause) {
    super(message, cause);
  }
}
