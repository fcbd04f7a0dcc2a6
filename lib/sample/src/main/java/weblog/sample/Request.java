package weblog.sample;

/**
 * One line of the story.
 *
 * @param second since August began
 * @param request the request line, such as {@code GET / HTTP/1.1}
 * @param size as it is logged, so a number or {@code -}
 * @param trailingBlank whether the line ends in a blank in the common format, as some real ones do
 */
record Request(
    int second,
    Client client,
    String request,
    int status,
    String size,
    String referrer,
    boolean trailingBlank) {
  /** What the log has in place of a user, a referrer or a size that there is not. */
  static final String NONE = "-";

  record Client(String host, String agent, String user) {
    Client(String host, String agent) {
      this(host, agent, NONE);
    }
  }

  /** Returns a well-formed GET, with the size that goes with its status. */
  static Request get(int second, Client client, String path, int status, String referrer) {
    String size =
        switch (status) {
          case 200 -> Long.toString(Site.size(path));
          case 304 -> "0";
          default -> NONE;
        };
    return new Request(second, client, "GET " + path + " HTTP/1.1", status, size, referrer, false);
  }

  /** Returns this request with another request line. */
  Request writtenAs(String line) {
    return new Request(second, client, line, status, size, referrer, trailingBlank);
  }

  /** Returns this request with another response. */
  Request answered(int newStatus, String newSize, boolean endsInBlank) {
    return new Request(second, client, request, newStatus, newSize, referrer, endsInBlank);
  }

  String path() {
    return request.split(" ", -1)[1];
  }

  void appendTo(StringBuilder line, SampleLog.Format format) {
    line.append(client.host).append(" - ").append(client.user).append(' ');
    Rhythm.appendTime(line, Math.floorDiv(second, Plot.HOUR), Math.floorMod(second, Plot.HOUR));
    line.append(" \"").append(request).append("\" ").append(status).append(' ').append(size);
    if (format == SampleLog.Format.COMBINED) {
      line.append(" \"").append(referrer).append("\" \"").append(client.agent).append('"');
    } else if (trailingBlank) {
      line.append(' ');
    }
  }
}
