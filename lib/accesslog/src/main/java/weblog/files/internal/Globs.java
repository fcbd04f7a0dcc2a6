package weblog.files.internal;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;

/** Expands Hadoop's globs. Its own expansion fails in a folder where any name has a colon. */
final class Globs {
  private Globs() {}

  /** Makes a full path of a URI, or of a file name, in which a colon is no scheme. */
  static Path qualify(String location, Configuration conf) throws IOException {
    boolean uri = location.matches("(?s)[A-Za-z][A-Za-z0-9+.-]*:/.*");
    Path path = uri ? new Path(location) : new Path(null, null, location);
    return Connectors.fileSystem(path, conf).makeQualified(path);
  }

  /** Returns what a path matches. A name that exists as it is written is taken as no pattern. */
  static List<FileStatus> expand(FileSystem fs, Path path) throws IOException {
    List<FileStatus> matches = new ArrayList<>();
    if (!addIfPresent(fs, path, matches)) {
      for (String pattern : GlobExpander.expand(path.toUri().getPath())) {
        Path one = new Path(path.toUri().getScheme(), path.toUri().getAuthority(), pattern);
        match(fs, one, matches);
      }
    }
    return matches;
  }

  private static void match(FileSystem fs, Path path, List<FileStatus> matches) throws IOException {
    if (addIfPresent(fs, path, matches) || path.getParent() == null) {
      return;
    }
    List<FileStatus> parents = new ArrayList<>();
    match(fs, path.getParent(), parents);
    for (FileStatus parent : parents) {
      Path exact = new Path(parent.getPath(), new Path(null, null, path.getName()));
      String folder = parent.getPath().getName();
      boolean wanted =
          folder.equals(path.getParent().getName()) || !FileListing.isWorkingName(folder);
      if (parent.isDirectory() && wanted && !addIfPresent(fs, exact, matches)) {
        GlobFilter filter = new GlobFilter(path.getName());
        matches.addAll(List.of(fs.listStatus(parent.getPath(), filter)));
      }
    }
  }

  private static boolean addIfPresent(FileSystem fs, Path path, List<FileStatus> matches)
      throws IOException {
    try {
      return matches.add(fs.getFileStatus(path));
    } catch (FileNotFoundException e) {
      return false;
    }
  }
}
