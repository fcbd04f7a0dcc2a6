package weblog.files.internal;

import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;

/** Finds out, from as few lines as possible, whether some files are an access log. */
public final class RequestCheck {
  private static final int QUOTED_CHARACTERS = 120;

  private RequestCheck() {}

  /** Throws unless one of the files holds a request, and every local file opens. */
  public static void requireRequest(
      String name, List<LogFile> files, Configuration conf, ReadOptions options) {
    String skipped = null;
    String firstReject = null;
    boolean found = false;
    try (ParsedLineReader reader = new ParsedLineReader(conf, options, Set.of())) {
      for (LogFile file : files) {
        if (file.skipped() != null) {
          skipped = file.name() + " is " + file.skipped();
          continue;
        }
        if (found && !LogFile.isLocal(file.path())) {
          // Opening a remote file is slow, and a store may hold very many.
          continue;
        }
        reader.open(FileSlice.whole(file));
        while (!found && reader.next()) {
          found = reader.parsed().error == null;
          if (!found && firstReject == null) {
            firstReject = describe(reader);
          }
        }
      }
    }
    if (!found) {
      throw new IllegalArgumentException(
          "Cannot use " + name + ": " + cause(files, skipped, firstReject));
    }
  }

  private static String cause(List<LogFile> files, String skipped, String firstReject) {
    if (firstReject != null) {
      return "it holds no request. Its first line, " + firstReject;
    }
    if (skipped != null) {
      return "it holds no request: " + skipped;
    }
    return files.isEmpty() ? "the folder holds no file" : "it is empty";
  }

  private static String describe(ParsedLineReader reader) {
    // A query may hold a password.
    String line =
        reader.line().string().replaceAll("\\?\\S+", "?(hidden)").replaceAll("\\p{Cc}", "?");
    return "rejected as \""
        + reader.parsed().error
        + "\", is: "
        + line.substring(0, Math.min(line.length(), QUOTED_CHARACTERS));
  }
}
