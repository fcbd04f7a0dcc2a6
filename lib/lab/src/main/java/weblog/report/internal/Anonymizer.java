package weblog.report.internal;

import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;

/** Masks clients in the cells of a report. */
public final class Anonymizer {
  private static final Pattern ADDRESS =
      Pattern.compile(
          "(?<![\\d.])\\d{1,3}(?:\\.\\d{1,3}){3}(?!\\d)"
              + "|(?<![\\p{XDigit}:])(?:\\p{XDigit}{0,4}:){2,7}\\p{XDigit}{1,4}(?![\\p{XDigit}])");

  /** Never stored, since with it anyone could try all addresses. */
  private final String salt = UUID.randomUUID().toString();

  /**
   * A host gets a name that holds for one report. A raw line is hidden, as anything may be in it.
   */
  public Object mask(String column, Object value) {
    if (!(value instanceof String text)) {
      return value;
    }
    return switch (column) {
      case "host" -> "client-" + DigestUtils.sha256Hex(salt + text).substring(0, 8);
      case "line" -> "(hidden)";
      default -> ADDRESS.matcher(text).replaceAll("(address)");
    };
  }
}
