package weblog.parse.internal;

import java.util.LinkedHashMap;
import java.util.Map;

/** The fields of the line last scanned. One parsed is reused for all lines. */
public final class ParsedLine {
  /** Stands for a status or size that was not logged. */
  public static final int ABSENT = -1;

  public final TextView host = new TextView();
  public final TextView ident = new TextView();
  public final TextView user = new TextView();
  public final TextView request = new TextView();
  public final TextView method = new TextView();
  public final TextView path = new TextView();
  public final TextView query = new TextView();
  public final TextView protocol = new TextView();
  public final TextView referrer = new TextView();
  public final TextView userAgent = new TextView();
  public final TextView vhost = new TextView();
  public final TextView forwardedFor = new TextView();
  public final LoggedTime time = new LoggedTime();
  public final Map<String, String> extra = new LinkedHashMap<>();

  public int status;
  public long size;

  /** NaN where it was not logged. */
  public double durationMs;

  /** Why the line is no request, or null if it is one. */
  public String error;

  void clear() {
    host.clear();
    ident.clear();
    user.clear();
    request.clear();
    method.clear();
    path.clear();
    query.clear();
    protocol.clear();
    referrer.clear();
    userAgent.clear();
    vhost.clear();
    forwardedFor.clear();
    time.clear();
    if (!extra.isEmpty()) {
      extra.clear();
    }
    status = ABSENT;
    size = ABSENT;
    durationMs = Double.NaN;
    error = null;
  }

  /** Drops what was read so far. Returns false, for a scanner to pass on. */
  boolean reject(String reason) {
    clear();
    error = reason;
    return false;
  }
}
