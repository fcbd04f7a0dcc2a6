package weblog.check.spi;

import static weblog.check.spi.PlainValues.same;
import static weblog.check.spi.PlainValues.show;
import static weblog.check.spi.PlainValues.without;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.StringEscapeUtils;

/** Says how two plain values differ. Where they print alike, it goes on to where they do not. */
final class Contrast {
  private Contrast() {}

  /** Returns a clause such as {@code expected 5, got 6}. */
  static String of(Object wanted, Object got) {
    if (!show(wanted).equals(show(got))) {
      return "expected " + show(wanted) + ", got " + show(got);
    } else if (wanted instanceof String a && got instanceof String b) {
      int at = StringUtils.indexOfDifference(a, b);
      return "from character " + (at + 1) + " on, " + of(escaped(a, at), escaped(b, at));
    } else if (wanted instanceof List<?> a && got instanceof List<?> b) {
      for (int i = 0; i < Math.min(a.size(), b.size()); i++) {
        if (!same(b.get(i), a.get(i))) {
          return "in item " + (i + 1) + ", " + of(a.get(i), b.get(i));
        }
      }
      return "expected " + a.size() + " items, got " + b.size();
    } else if (wanted instanceof Map<?, ?> a && got instanceof Map<?, ?> b) {
      return ofUnordered(PlainValues.entries(a), PlainValues.entries(b));
    } else if (wanted instanceof Collection<?> a && got instanceof Collection<?> b) {
      return ofUnordered(new ArrayList<>(a), new ArrayList<>(b));
    }
    return typeOf(wanted).equals(typeOf(got))
        ? "both print as %s, but equals of %s tells them apart".formatted(show(got), typeOf(got))
        : "expected %s as %s, got it as %s".formatted(show(got), typeOf(wanted), typeOf(got));
  }

  private static String ofUnordered(List<?> wanted, List<?> got) {
    List<Object> missing = without(wanted, got);
    List<Object> extra = without(got, wanted);
    if (missing.isEmpty()) {
      return "did not expect " + show(extra.get(0));
    }
    return extra.isEmpty()
        ? "expected also " + show(missing.get(0))
        : of(missing.get(0), extra.get(0));
  }

  private static String escaped(String text, int from) {
    return StringEscapeUtils.escapeJava(text.substring(from));
  }

  private static String typeOf(Object value) {
    return value == null ? "null" : value.getClass().getName().replaceFirst("^REPL.*\\$", "");
  }
}
