package weblog.files.internal;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;

/**
 * Lists the files behind paths, folders and globs. Spark's file index does not serve here: it drops
 * names that start with {@code _} or {@code .} in silence, and fails on a colon.
 */
public final class Listing {
  private static final Pattern ERROR_LOG =
      Pattern.compile("(?i)error|(?<![a-z])(std)?err(?![a-z])");
  private static final int LINES_TO_JUDGE_BY = 10_000;

  private final Configuration conf;
  private final ReadOptions options;
  private final Map<String, LogFile> found = new TreeMap<>();
  private final Set<String> named = new HashSet<>();
  private final Set<String> folders = new HashSet<>();

  private Listing(Configuration conf, ReadOptions options) {
    this.conf = conf;
    this.options = options;
  }

  /** Returns each file once, in order of name, those that are passed over too. */
  public static List<LogFile> of(List<String> locations, Configuration conf, ReadOptions options) {
    Listing listing = new Listing(conf, options);
    for (String location : locations) {
      try {
        listing.add(location);
      } catch (IOException e) {
        throw LogFile.unreadable(location, e);
      }
    }
    return listing.judged();
  }

  private void add(String location) throws IOException {
    if (location.isBlank()) {
      throw new FileNotFoundException("the path is empty");
    }
    Path path = Globs.qualify(location, conf);
    FileSystem fs = LogFile.fileSystem(path, conf);
    List<FileStatus> matches = Globs.expand(fs, path);
    if (matches.isEmpty()) {
      throw new FileNotFoundException("no such file or folder");
    }
    named.add(LogFile.name(path));
    GlobFilter filter =
        new GlobFilter(options.pathGlobFilter() == null ? "*" : options.pathGlobFilter());
    for (FileStatus match : matches) {
      add(fs, match, filter);
    }
  }

  private void add(FileSystem fs, FileStatus status, GlobFilter filter) throws IOException {
    Path path = status.getPath();
    if (!status.isDirectory()) {
      if (options.pathGlobFilter() == null || filter.accept(path)) {
        found.put(LogFile.name(path), new LogFile(path, status.getLen(), null));
      }
    } else if (folders.add(realName(path))) {
      for (FileStatus child : fs.listStatus(path)) {
        if (options.recursiveFileLookup() || !child.isDirectory()) {
          add(fs, child, filter);
        }
      }
    }
  }

  private List<LogFile> judged() {
    Map<String, String> targets = new HashMap<>();
    List<LogFile> files = new ArrayList<>();
    for (LogFile file : found.values()) {
      try {
        String reason = null;
        if (file.length() > 0 && isLink(file.path())) {
          String target = realName(file.path());
          String first = targets.putIfAbsent(target, file.name());
          if (first != null || isListed(target)) {
            reason = "a link to " + target + ", which is read";
          }
        }
        if (reason == null && !named.contains(file.name())) {
          reason = whyNoAccessLog(file);
        }
        files.add(new LogFile(file.path(), file.length(), reason));
      } catch (IOException e) {
        throw LogFile.unreadable(file.name(), e);
      }
    }
    return files;
  }

  private boolean isListed(String realName) throws IOException {
    String lastPart = realName.substring(realName.lastIndexOf('/'));
    for (LogFile file : found.values()) {
      if (file.name().endsWith(lastPart)
          && !isLink(file.path())
          && realName(file.path()).equals(realName)) {
        return true;
      }
    }
    return false;
  }

  /** A name alone condemns no file: its content must agree. */
  private String whyNoAccessLog(LogFile file) {
    String name = file.path().getName();
    String reason =
        ERROR_LOG.matcher(name).find()
            ? "an error log"
            : name.startsWith(".") ? "a hidden file" : null;
    if (reason == null) {
      return null;
    }
    try (EntryReader reader = new EntryReader(conf, options, Set.of())) {
      reader.open(Slice.whole(file));
      for (int i = 0; i < LINES_TO_JUDGE_BY && reader.next(); i++) {
        if (reader.entry().error == null) {
          return null;
        }
      }
    }
    return reason;
  }

  private static boolean isLink(Path path) {
    return LogFile.isLocal(path) && Files.isSymbolicLink(java.nio.file.Path.of(LogFile.name(path)));
  }

  private static String realName(Path path) throws IOException {
    String name = LogFile.name(path);
    return LogFile.isLocal(path) ? java.nio.file.Path.of(name).toRealPath().toString() : name;
  }
}
