package weblog.parse.internal.formats;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import weblog.parse.internal.fields.LineDetail;
import weblog.parse.internal.logformat.ApacheFormat;
import weblog.parse.internal.logformat.FormatScanner;
import weblog.parse.internal.logformat.NginxFormat;

/** Turns the {@code logFormat} option into a {@link LineFormat}. */
final class LogFormatOption {
  /** A server whose own syntax is not understood, and the stock name that reads its default. */
  private record OtherSyntax(String server, String stockName, Pattern sign) {
    OtherSyntax(String server, String stockName, String sign) {
      this(server, stockName, Pattern.compile(sign));
    }
  }

  private static final List<OtherSyntax> OTHER_SYNTAXES =
      List.of(
          new OtherSyntax("Squid", "squid", "%\\d*(tu|Ss|Sh|rm|ru|>Hs|<st|\\[un|tl)\\b"),
          new OtherSyntax(
              "HAProxy", "haproxy", "%(ci|cp|ft|ST|T[Raqwcrt]|tsc|H[MUP])\\b|%\\{[+-][QEX]|%\\["),
          new OtherSyntax("Envoy", "envoy", "%(REQ|RESP|START_TIME)\\(|%[A-Z][A-Z_]{3,}%"),
          new OtherSyntax("Gunicorn", "combined", "%\\([\\w{}-]+\\)s"));

  private LogFormatOption() {}

  /** Throws {@link IllegalArgumentException}, naming the part at fault. */
  static LineFormat compile(String logFormat, W3cScanner w3c, Set<LineDetail> details) {
    String format = logFormat.strip();
    Optional<KnownFormat> stock =
        Catalogue.named(format.toLowerCase(Locale.ROOT).replace('-', '_'));
    if (stock.isPresent() && stock.get().apacheFormat == null) {
      return new FormatDetector(w3c, details, stock.get());
    }
    try {
      String text = stock.map(known -> known.apacheFormat).orElse(format);
      return new GivenFormat(scanner(text, details.contains(LineDetail.EXTRA)), w3c);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "Cannot use logFormat '" + logFormat + "': " + e.getMessage(), e);
    }
  }

  private static FormatScanner scanner(String format, boolean extras) {
    refuseOtherSyntax(format);
    long variables = NginxFormat.VARIABLE.matcher(format).results().count();
    long directives = format.chars().filter(c -> c == '%').count();
    if (variables + directives == 0) {
      throw new IllegalArgumentException(
          "it has no Apache directive or nginx variable, and is none of the stock names "
              + Catalogue.ALL.stream().map(KnownFormat::name).collect(Collectors.joining(", ")));
    }
    return variables > directives && !ApacheFormat.isConfigLine(format)
        ? NginxFormat.compile(format, extras)
        : ApacheFormat.compile(format, extras);
  }

  private static void refuseOtherSyntax(String format) {
    for (OtherSyntax other : OTHER_SYNTAXES) {
      if (other.sign.matcher(format).find()) {
        throw new IllegalArgumentException(
            "it is in the syntax of %s, which is not understood. Try logFormat '%s' or none, or write the format as Apache or nginx would"
                .formatted(other.server, other.stockName));
      }
    }
  }
}
