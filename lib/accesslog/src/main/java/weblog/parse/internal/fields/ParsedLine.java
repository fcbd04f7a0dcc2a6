package weblog.parse.internal.fields;

import java.util.LinkedHashMap;
import java.util.Map;
import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.bytes.Escapes;
import weblog.parse.internal.bytes.TextView;

/** The fields of the line last scanned. One instance is reused for all lines. */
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

  public final TextView[] textsButRequest = {
    host, ident, user, method, path, query, protocol, referrer, userAgent, vhost, forwardedFor
  };

  /** The host of an absolute URL, which is the virtual host unless the line names that itself. */
  final TextView urlHost = new TextView();

  public int status;
  public long size;

  /** NaN where it was not logged. */
  public double durationMs;

  /** Why the line is no request, or null if it is one. */
  public String error;

  public void clear() {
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
    urlHost.clear();
    time.clear();
    if (!extra.isEmpty()) {
      extra.clear();
    }
    status = ABSENT;
    size = ABSENT;
    durationMs = Double.NaN;
    error = null;
  }

  /** Adds a value to {@link #extra}, unless it is empty or a dash. */
  public void addExtra(String key, byte[] b, int from, int to, Escapes escapes) {
    if (!Bytes.isAbsent(b, from, to)) {
      TextView value = new TextView();
      value.set(b, from, to);
      escapes.decode(value);
      extra.put(key, value.string());
    }
  }

  /** For a format that has no client of its own, as Envoy's. */
  public void takeHostFromForwardedList() {
    if (host.isNull() && !forwardedFor.isNull()) {
      Addresses.first(forwardedFor.bytes, forwardedFor.start, forwardedFor.end, host);
    }
  }

  /**
   * Tells whether a user with blanks is rather the end of an unknown prefix: in {@code web1 nginx
   * 192.0.2.1 - -}, the host is not {@code web1} nor the user {@code 192.0.2.1 - -}.
   */
  public boolean hasStrayFieldsInUser() {
    return !ident.isNull()
        && !user.isNull()
        && Bytes.findBlank(user.bytes, user.start, user.end) < user.end
        && !Addresses.isIp(host);
  }

  /**
   * Rejects a line that is in a known format, but records something other than a request. Returns
   * true, for a scanner to pass on, so that no other format is tried.
   */
  public boolean rejectAsNoRequest(String whatItIs) {
    reject("no request, but " + whatItIs);
    return true;
  }

  /** Drops what was read so far. Returns false, for a scanner to pass on. */
  public boolean reject(String reason) {
    clear();
    error = reason;
    return false;
  }
}
