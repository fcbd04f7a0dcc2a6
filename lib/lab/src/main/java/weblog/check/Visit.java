package weblog.check;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import weblog.check.Requests.Request;

/**
 * A host's requests with no gap of over 30 minutes between one and the next.
 *
 * @param number 1 for the host's first visit
 * @param entryPage the first page, or null if it had none
 */
record Visit(
    String host,
    int number,
    LocalDateTime start,
    long seconds,
    int requests,
    int pages,
    int assets,
    String entryPage) {

  private static final int LONGEST_GAP_SECONDS = 30 * 60;

  /** The same pattern as in the notebook. */
  private static final Pattern ASSET =
      Pattern.compile("(?i)^[^?]*\\.(gif|jpe?g|png|svg|webp|ico|xbm|css|js|woff2?)(\\?|$)");

  /**
   * What is kept of a request until its host's are sorted: some 30 bytes, as a log need not be in
   * order of time.
   *
   * @param page its path, or null if it is no page
   */
  private record Hit(long second, String page, boolean asset) {}

  static boolean isPage(Request request) {
    return wasServed(request) && !ASSET.matcher(request.path()).find();
  }

  private static boolean wasServed(Request request) {
    return (request.status() == 200 || request.status() == 304) && !request.path().isEmpty();
  }

  static List<Visit> allOf(Requests log) {
    Map<String, List<Hit>> hitsByHost = new HashMap<>();
    Map<String, String> oneCopyOfEachPage = new HashMap<>();
    log.forEachDated(
        request -> {
          String page =
              isPage(request) ? oneCopyOfEachPage.computeIfAbsent(request.path(), p -> p) : null;
          long second = request.time().toEpochSecond(ZoneOffset.UTC);
          hitsByHost
              .computeIfAbsent(request.host(), host -> new ArrayList<>())
              .add(new Hit(second, page, page == null && wasServed(request)));
        });
    List<Visit> visits = new ArrayList<>();
    hitsByHost.forEach((host, hits) -> visits.addAll(ofHost(host, hits)));
    return visits;
  }

  private static List<Visit> ofHost(String host, List<Hit> hits) {
    hits.sort(
        Comparator.comparingLong(Hit::second)
            .thenComparing(Hit::page, Comparator.nullsLast(Requests.ALPHABETICAL)));
    List<Visit> visits = new ArrayList<>();
    int first = 0;
    for (int next = 1; next <= hits.size(); next++) {
      if (next == hits.size()
          || hits.get(next).second() - hits.get(next - 1).second() > LONGEST_GAP_SECONDS) {
        visits.add(of(host, visits.size() + 1, hits.subList(first, next)));
        first = next;
      }
    }
    return visits;
  }

  private static Visit of(String host, int number, List<Hit> hits) {
    long start = hits.get(0).second();
    List<String> pages = hits.stream().map(Hit::page).filter(Objects::nonNull).toList();
    return new Visit(
        host,
        number,
        LocalDateTime.ofEpochSecond(start, 0, ZoneOffset.UTC),
        hits.get(hits.size() - 1).second() - start,
        hits.size(),
        pages.size(),
        (int) hits.stream().filter(Hit::asset).count(),
        pages.isEmpty() ? null : pages.get(0));
  }
}
