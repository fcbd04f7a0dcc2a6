package weblog.table.spi;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Names several files in one text, which both {@code sc.textFile} and {@code read()} take. */
final class OnePath {
  private OnePath() {}

  /**
   * Gives {@code /logs/{a.log,b.log}} for two files of a folder. Hadoop's globs have no safe way to
   * name files of several folders, or a path with a comma, so those give nothing.
   */
  static Optional<String> of(List<String> files) {
    if (files.stream().anyMatch(file -> file.contains(","))
        || files.stream().map(OnePath::folderOf).distinct().count() != 1) {
      return Optional.empty();
    }
    if (files.size() == 1) {
      return Optional.of(files.get(0));
    }
    String folder = folderOf(files.get(0));
    return Optional.of(
        files.stream()
            .map(file -> file.substring(folder.length()))
            .collect(Collectors.joining(",", folder + "{", "}")));
  }

  private static String folderOf(String file) {
    return file.substring(0, file.lastIndexOf('/') + 1);
  }
}
