package weblog.parse.internal.formats;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import weblog.parse.internal.bytes.TextView;
import weblog.parse.internal.fields.LineDetail;
import weblog.parse.internal.fields.ParsedLine;
import weblog.parse.internal.formats.KnownFormat.Syntax;
import weblog.parse.internal.lines.JsonWrapper;

/**
 * Reads a line in whichever format of the {@link Catalogue} it has. No line fits two of them, so
 * the result does not depend on the lines before it, but for W3C's {@code #Fields}.
 */
final class FormatDetector implements LineFormat {
  private final W3cScanner w3c;
  private final CommonScanner common;
  private final Set<LineDetail> details;

  /** The format that {@code logFormat} names, or null to take any. */
  private final KnownFormat only;

  private final boolean takesCommon;

  // Made on first use: most logs need none of them.
  private JsonScanner json;
  private List<PatternScanner> patterns;
  private HerokuScanner heroku;
  private FormatDetector anyFormat;

  private PatternScanner lastPattern;

  FormatDetector(W3cScanner w3c, Set<LineDetail> details) {
    this(w3c, details, null);
  }

  FormatDetector(W3cScanner w3c, Set<LineDetail> details, KnownFormat only) {
    this.w3c = w3c;
    this.common = new CommonScanner(details);
    this.details = details;
    this.only = only;
    this.takesCommon = takes(Syntax.COMMON);
  }

  @Override
  public boolean scanIfClearlyUnwrapped(byte[] b, int from, int to, ParsedLine parsed) {
    if (b[from] == '{') {
      return !JsonWrapper.isDockers(b, from, to) && scanJson(b, from, to, parsed);
    }
    return takesCommon && common.scanUsual(b, from, to, parsed);
  }

  @Override
  public boolean scan(byte[] b, int from, int to, ParsedLine parsed) {
    if (b[from] == '{' && takes(Syntax.JSON)) {
      return scanJson(b, from, to, parsed);
    }
    if (lastPattern != null && lastPattern.scan(b, from, to, parsed)) {
      return true;
    }
    String reason = null;
    if (w3c.hasFields() && takes(Syntax.W3C)) {
      parsed.clear();
      if (w3c.scan(b, from, to, parsed)) {
        return true;
      }
      reason = parsed.error;
    }
    if (takesCommon) {
      parsed.clear();
      if (common.scan(b, from, to, parsed)) {
        lastPattern = null;
        return true;
      }
      reason = reason == null ? parsed.error : reason;
    }
    if (scanPatterns(b, from, to, parsed)) {
      return true;
    }
    return parsed.reject(reason == null ? "does not fit logFormat " + only.name() : reason);
  }

  /** Not the common format: it would take the prefix for a client or a virtual host. */
  @Override
  public boolean scanWithPrefix(byte[] b, int from, int to, ParsedLine parsed) {
    if (b[from] == '{') {
      return scanJson(b, from, to, parsed);
    }
    return (w3c.hasFields() && takes(Syntax.W3C) && w3c.scan(b, from, to, parsed))
        || scanPatterns(b, from, to, parsed);
  }

  @Override
  public String advice(String reason, TextView unwrapped, TextView whole) {
    if (only != null) {
      if (anyFormat == null) {
        anyFormat = new FormatDetector(w3c, Set.of());
      }
      return anyFormat.adviceForOtherFormat(unwrapped, whole);
    }
    return reason.contains(W3cScanner.FIELDS_NAME)
        ? ""
        : RejectAdvice.forLine(unwrapped.string(), whole.string());
  }

  /** Returns advice on a line that does not fit the {@code logFormat}. */
  String adviceForOtherFormat(TextView unwrapped, TextView whole) {
    ParsedLine parsed = new ParsedLine();
    parsed.clear();
    boolean known =
        (unwrapped.length() > 0 && scan(unwrapped.bytes, unwrapped.start, unwrapped.end, parsed))
            || scanWithPrefix(whole.bytes, whole.start, whole.end, parsed);
    return known
        ? "; the line is in a known format: leave logFormat out"
        : RejectAdvice.forLine(unwrapped.string(), whole.string());
  }

  private boolean takes(Syntax syntax) {
    return only == null || only.syntax() == syntax;
  }

  private boolean scanJson(byte[] b, int from, int to, ParsedLine parsed) {
    if (!takes(Syntax.JSON)) {
      return false;
    }
    if (json == null) {
      json = new JsonScanner(only, details);
    }
    return json.scan(b, from, to, parsed);
  }

  private boolean scanPatterns(byte[] b, int from, int to, ParsedLine parsed) {
    if (patterns == null) {
      patterns = new ArrayList<>();
      for (KnownFormat format : Catalogue.withSyntax(Syntax.PATTERN)) {
        if (only == null || only.equals(format)) {
          patterns.add(new PatternScanner(format, details));
        }
      }
    }
    for (PatternScanner pattern : patterns) {
      parsed.clear();
      if (pattern.scan(b, from, to, parsed)) {
        lastPattern = pattern;
        return true;
      }
    }
    return takes(Syntax.HEROKU) && scanHeroku(b, from, to, parsed);
  }

  private boolean scanHeroku(byte[] b, int from, int to, ParsedLine parsed) {
    if (heroku == null) {
      heroku = new HerokuScanner(Catalogue.withSyntax(Syntax.HEROKU).get(0), details);
    }
    parsed.clear();
    return heroku.scan(b, from, to, parsed);
  }
}
