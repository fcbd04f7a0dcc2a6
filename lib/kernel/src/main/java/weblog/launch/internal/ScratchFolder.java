package weblog.launch.internal;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.util.ShutdownHookManager;
import org.slf4j.LoggerFactory;

/**
 * The kernel's own temporary folder. A file in it stays locked while the kernel lives, so a later
 * kernel can tell the folder of one that was killed.
 */
final class ScratchFolder {
  private static final Path OWN = Path.of(System.getProperty("java.io.tmpdir"));
  private static final String LOCK = "kernel.lock";

  private ScratchFolder() {}

  /** Locks the folder, has it removed at the end, and removes those that were left behind. */
  static void manage() {
    try {
      // It gets its name only when it is locked.
      Path fresh = OWN.resolve(LOCK + ".new");
      FileChannel lock = FileChannel.open(fresh, CREATE_NEW, WRITE);
      // The lowest priority runs last, when Spark has stopped. The hook also keeps the lock open.
      ShutdownHookManager.get().addShutdownHook(() -> remove(OWN, lock), 0);
      lock.lock();
      Files.move(fresh, OWN.resolve(LOCK));
      try (DirectoryStream<Path> folders = Files.newDirectoryStream(OWN.getParent(), "weblog-*")) {
        folders.forEach(ScratchFolder::removeIfLeftBehind);
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(ScratchFolder.class).warn("Old temporary folders stay", e);
    }
  }

  private static void removeIfLeftBehind(Path folder) {
    try {
      if (Files.isDirectory(folder, NOFOLLOW_LINKS)
          && !Files.isSameFile(folder, OWN)
          && Files.getOwner(folder).equals(Files.getOwner(OWN))) {
        try (FileChannel lock = FileChannel.open(folder.resolve(LOCK), WRITE)) {
          if (lock.tryLock() != null) {
            FileUtil.fullyDelete(folder.toFile());
          }
        }
      }
    } catch (IOException e) {
      // It is no kernel's folder, or another kernel has just removed it.
    }
  }

  private static void remove(Path folder, FileChannel lock) {
    try (lock) {
      FileUtil.fullyDelete(folder.toFile());
    } catch (IOException e) {
      LoggerFactory.getLogger(ScratchFolder.class).warn("Cannot unlock {}", folder, e);
    }
  }
}
