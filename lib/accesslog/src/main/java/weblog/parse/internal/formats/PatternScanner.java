package weblog.parse.internal.formats;

import java.util.Set;
import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.bytes.Escapes;
import weblog.parse.internal.fields.Field;
import weblog.parse.internal.fields.FieldNames;
import weblog.parse.internal.fields.LineDetail;
import weblog.parse.internal.fields.ParsedLine;
import weblog.parse.internal.logformat.FormatScanner;
import weblog.parse.internal.logformat.NginxFormat;

/** Scans the patterns of one {@link KnownFormat}, and the optional fields that follow them. */
final class PatternScanner {
  private final KnownFormat format;
  private final FormatScanner[] forms;
  private final int[] durationParts;
  private final int ownWorkField;
  private final Field[] trailingFields;
  private final boolean extras;
  private final boolean readsTrailing;

  PatternScanner(KnownFormat format, Set<LineDetail> details) {
    this.format = format;
    extras = details.contains(LineDetail.EXTRA);
    FieldNames names = new FieldNames().addAll(format.fields).addAll(NginxFormat.variables());
    FormatScanner.Rules rules = new FormatScanner.Rules(format.escapes, true, true, extras);
    forms =
        format.patterns.stream()
            .map(pattern -> NginxFormat.fields(pattern, names).build(rules))
            .toArray(FormatScanner[]::new);
    durationParts = format.durationParts.stream().mapToInt(forms[0]::indexOf).toArray();
    ownWorkField = format.ownWorkField == null ? -1 : forms[0].indexOf(format.ownWorkField);
    trailingFields = format.trailingFields.stream().map(format.fields::field).toArray(Field[]::new);
    readsTrailing =
        extras || format.trailingFields.stream().anyMatch(n -> format.fields.field(n) != null);
  }

  /** Returns whether the line is in this format. It gives no reason if not. */
  boolean scan(byte[] b, int from, int to, ParsedLine parsed) {
    for (FormatScanner form : forms) {
      if (form.fits(b, from, to, parsed)) {
        if (format.isTcpConnection(parsed)) {
          return parsed.rejectAsNoRequest(KnownFormat.TCP_CONNECTION);
        }
        if (ownWorkField >= 0 && form.fieldStartsWith(ownWorkField, b, format.ownWorkPrefix)) {
          return parsed.rejectAsNoRequest("the server's own work, such as a lifecycle rule's");
        }
        form.decodeTexts(parsed);
        addUpDuration(form, b, parsed);
        readTrailing(b, form.formatEnd(), to, parsed);
        parsed.takeHostFromForwardedList();
        return true;
      }
      parsed.clear();
    }
    return false;
  }

  /** Reads what a format adds to a combined line, and returns whether that is what stands there. */
  boolean scanAddition(byte[] b, int from, int to, ParsedLine parsed) {
    for (FormatScanner form : forms) {
      if (form.fits(b, from, to, parsed)) {
        readTrailing(b, form.formatEnd(), to, parsed);
        return true;
      }
      parsed.durationMs = Double.NaN;
    }
    return false;
  }

  /** A load balancer writes -1 for a part that never happened, and then the sum is unknown. */
  private void addUpDuration(FormatScanner form, byte[] b, ParsedLine parsed) {
    if (durationParts.length > 0) {
      double sum = 0;
      for (int part : durationParts) {
        sum += form.millisIn(part, b);
      }
      parsed.durationMs = Math.rint(sum * 1e6) / 1e6;
    }
  }

  /** Reads words and quoted values, such as {@code TLSv1.3 - "Root=1-0-0"}. */
  private void readTrailing(byte[] b, int from, int to, ParsedLine parsed) {
    int at = Bytes.skipBlanks(b, from, to);
    for (int i = 0; readsTrailing && i < trailingFields.length && at < to; i++) {
      boolean quoted = b[at] == '"';
      int start = quoted ? at + 1 : at;
      int end = quoted ? Escapes.findQuote(b, start, to) : Bytes.findBlank(b, start, to);
      if (trailingFields[i] != null) {
        trailingFields[i].read(b, start, end, parsed);
      } else if (extras) {
        parsed.addExtra(format.trailingFields.get(i), b, start, end, format.escapes);
      }
      at = Bytes.skipBlanks(b, Math.min(to, end + 1), to);
    }
  }
}
