package weblog.files.internal;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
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
public final class FileListing {
  private static final Pattern ERROR_LOG =
      Pattern.compile("(?i)error|(?<![a-z])(std)?err(?![a-z])");
  private static final int LINES_TO_JUDGE_BY = 10_000;

  /** What Hadoop, Spark and file servers keep beside the data. */
  private static final Set<String> WORKING_FOLDERS =
      Set.of("_temporary", "_spark_metadata", ".snapshot", ".snapshots");

  /** Opening a remote file is slow, and only the newest can be expected to grow. */
  private static final int REMOTE_FILES_TO_FINGERPRINT = 16;

  private final Configuration conf;
  private final ReadOptions options;
  private final Map<String, LogFile> found = new TreeMap<>();
  private final Set<String> namedByUser = new HashSet<>();
  private final Set<String> folders = new HashSet<>();

  private FileListing(Configuration conf, ReadOptions options) {
    this.conf = conf;
    this.options = options;
  }

  /** Returns each file once, in order of name, those that are skipped too. */
  public static List<LogFile> of(List<String> locations, Configuration conf, ReadOptions options) {
    FileListing listing = new FileListing(conf, options);
    for (String location : locations) {
      try {
        listing.add(location);
      } catch (IOException e) {
        throw LogFile.unreadable(location, e);
      }
    }
    listing.skipSecondNames();
    listing.fingerprint();
    listing.found.replaceAll(listing::skipIfNoAccessLog);
    return List.copyOf(listing.found.values());
  }

  static boolean isWorkingName(String name) {
    return WORKING_FOLDERS.contains(name) || name.endsWith("._COPYING_");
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
    namedByUser.add(LogFile.name(path));
    String glob = options.files().pathGlobFilter();
    GlobFilter filter = glob == null ? null : new GlobFilter(glob);
    for (FileStatus match : matches) {
      add(fs, match, filter);
    }
  }

  private void add(FileSystem fs, FileStatus status, GlobFilter filter) throws IOException {
    Path path = status.getPath();
    String name = LogFile.name(path);
    if (isWorkingName(path.getName()) && !namedByUser.contains(name)) {
      found.put(name, file(status).skippedAs("a snapshot or an unfinished copy"));
    } else if (status.isDirectory()) {
      addFolder(fs, path, filter);
    } else if (isChosen(status, filter)) {
      found.put(name, file(status));
    }
  }

  private void addFolder(FileSystem fs, Path folder, GlobFilter filter) throws IOException {
    if (!folders.add(realName(folder))) {
      return;
    }
    FileStatus[] children;
    try {
      children = fs.listStatus(folder);
    } catch (FileNotFoundException e) {
      options.ignoreOrThrow(new LogFile(folder, 0, 0, null, null), e);
      return;
    }
    for (FileStatus child : children) {
      if (options.files().recursive() || !child.isDirectory()) {
        add(fs, child, filter);
      }
    }
  }

  private boolean isChosen(FileStatus status, GlobFilter filter) {
    return (filter == null || filter.accept(status.getPath()))
        && status.getModificationTime() > options.files().modifiedAfter()
        && status.getModificationTime() < options.files().modifiedBefore();
  }

  private static LogFile file(FileStatus status) {
    long length = status.isDirectory() ? 0 : status.getLen();
    return new LogFile(
        status.getPath(), length, status.getModificationTime(), Fingerprint.of(status), null);
  }

  private List<LogFile> filesToRead() {
    return found.values().stream()
        .filter(file -> file.skipped() == null && file.length() > 0)
        .toList();
  }

  /** Skips a link, such as {@code current -> access.log}, to a file that is read anyway. */
  private void skipSecondNames() {
    List<LogFile> links = new ArrayList<>();
    List<LogFile> others = new ArrayList<>();
    for (LogFile file : filesToRead()) {
      (isLink(file.path()) ? links : others).add(file);
    }
    if (links.isEmpty()) {
      return;
    }
    Set<String> targets = new HashSet<>();
    others.forEach(file -> targets.add(realName(file.path())));
    for (LogFile link : links) {
      String target = realName(link.path());
      if (!targets.add(target)) {
        found.put(link.name(), link.skippedAs("a link to " + target + ", which is read"));
      }
    }
  }

  private void fingerprint() {
    List<LogFile> files = filesToRead();
    files.stream().filter(file -> LogFile.isLocal(file.path())).forEach(this::fingerprint);
    files.stream()
        .filter(file -> !LogFile.isLocal(file.path()))
        .filter(file -> file.fingerprint() instanceof Fingerprint.OfLengthAndTime)
        .sorted(Comparator.comparingLong(LogFile::modified).reversed())
        .limit(REMOTE_FILES_TO_FINGERPRINT)
        .forEach(this::fingerprint);
  }

  private void fingerprint(LogFile file) {
    Fingerprint best;
    try {
      best = Fingerprint.OfContent.read(file, conf);
    } catch (IOException e) {
      // The query that reads the file reports the fault, or ignores it as its options say.
      best = file.fingerprint();
    }
    found.put(file.name(), file.with(best));
  }

  /** A name such as {@code error.log} is not enough to skip a file: its content must agree. */
  private LogFile skipIfNoAccessLog(String name, LogFile file) {
    if (file.skipped() != null || namedByUser.contains(name)) {
      return file;
    }
    String lastPart = file.path().getName();
    if (ERROR_LOG.matcher(lastPart).find() && !holdsRequest(file)) {
      return file.skippedAs("an error log");
    }
    if (lastPart.startsWith(".") && !holdsRequest(file)) {
      return file.skippedAs("a hidden file");
    }
    return file;
  }

  private boolean holdsRequest(LogFile file) {
    try (ParsedLineReader reader = new ParsedLineReader(conf, options, Set.of())) {
      reader.open(FileSlice.whole(file));
      for (int i = 0; i < LINES_TO_JUDGE_BY && reader.next(); i++) {
        if (reader.parsed().error == null) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isLink(Path path) {
    return LogFile.isLocal(path) && Files.isSymbolicLink(LogFile.localFile(path).toPath());
  }

  /** Returns a path with all its links followed. */
  private static String realName(Path path) {
    if (!LogFile.isLocal(path)) {
      return LogFile.name(path);
    }
    try {
      return LogFile.localFile(path).getCanonicalPath();
    } catch (IOException e) {
      throw LogFile.unreadable(LogFile.name(path), e);
    }
  }
}
