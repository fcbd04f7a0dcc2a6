package weblog.parse.internal;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Turns the {@code logFormat} option into a scanner. */
final class LogFormatOption {
  private static final String COMMON = "%h %l %u %t \"%r\" %>s %b";
  private static final String COMBINED = COMMON + " \"%{Referer}i\" \"%{User-Agent}i\"";
  private static final Map<String, String> STOCK =
      Map.of(
          "common",
          COMMON,
          "combined",
          COMBINED,
          "vhost_combined",
          "%v:%p " + COMBINED,
          "main",
          COMBINED + " \"%{X-Forwarded-For}i\"");
  private static final Pattern PERCENT = Pattern.compile("%");

  private LogFormatOption() {}

  /** Throws {@link IllegalArgumentException}, naming the part at fault. */
  static FormatScanner compile(String logFormat) {
    String format =
        STOCK.getOrDefault(logFormat.strip().toLowerCase(Locale.ROOT), logFormat.strip());
    long variables = NginxFormat.VARIABLE.matcher(format).results().count();
    long directives = PERCENT.matcher(format).results().count();
    try {
      if (variables + directives == 0) {
        throw new IllegalArgumentException(
            "it has no Apache directive or nginx variable, and is none of the stock names"
                + " common, combined, vhost_combined and main");
      }
      return variables > directives && !ApacheFormat.isConfigLine(format)
          ? NginxFormat.compile(format)
          : ApacheFormat.compile(format);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "Cannot use logFormat '" + logFormat + "': " + e.getMessage(), e);
    }
  }
}
