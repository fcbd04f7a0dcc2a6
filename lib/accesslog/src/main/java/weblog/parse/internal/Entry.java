package weblog.parse.internal;

import java.util.LinkedHashMap;
import java.util.Map;

/** The fields of the line last scanned. One entry is reused for all lines. */
public final class Entry {
  /** Stands for a status or size that was not logged. */
  public static final int ABSENT = -1;

  public final Text host = new Text();
  public final Text ident = new Text();
  public final Text user = new Text();
  public final Text request = new Text();
  public final Text method = new Text();
  public final Text path = new Text();
  public final Text query = new Text();
  public final Text protocol = new Text();
  public final Text referrer = new Text();
  public final Text userAgent = new Text();
  public final Text vhost = new Text();
  public final Text forwardedFor = new Text();
  public final Clock clock = new Clock();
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
    clock.clear();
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
