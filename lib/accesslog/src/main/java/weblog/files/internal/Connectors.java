package weblog.files.internal;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.util.VersionInfo;

/** Says which jars a URI such as {@code s3a://logs} needs. Spark comes with no cloud's. */
final class Connectors {
  private Connectors() {}

  static FileSystem fileSystem(Path path, Configuration conf) throws IOException {
    try {
      return path.getFileSystem(conf);
    } catch (UnsupportedFileSystemException | NoClassDefFoundError e) {
      throw missing(path, e);
    } catch (RuntimeException e) {
      if (e.getCause() instanceof ClassNotFoundException) {
        throw missing(path, e.getCause());
      }
      throw e;
    }
  }

  private static IOException missing(Path path, Throwable cause) {
    return new IOException(
        advice(String.valueOf(path.toUri().getScheme())) + " (" + cause.getMessage() + ")", cause);
  }

  private static String advice(String scheme) {
    String hadoop = "org.apache.hadoop:hadoop-%s:" + VersionInfo.getVersion();
    return switch (scheme) {
      case "s3", "s3n" -> "Hadoop calls S3 s3a://, and " + needs(hadoop.formatted("aws"));
      case "s3a" -> "s3a:// " + needs(hadoop.formatted("aws"));
      case "abfs", "abfss", "wasb", "wasbs" -> scheme + ":// " + needs(hadoop.formatted("azure"));
      default -> "Hadoop has no connector for " + scheme + ":// on the class path";
    };
  }

  private static String needs(String artifact) {
    return "needs "
        + artifact
        + " and its dependencies: name it in spark-submit's --packages, or put the jars into the"
        + " folder that has Spark's own, which for make is jars/dependencies";
  }
}
