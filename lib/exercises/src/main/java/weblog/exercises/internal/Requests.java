package weblog.exercises.internal;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import weblog.check.spi.AnswerKey;
import weblog.spark.LogSnapshot;
import weblog.table.spi.CommonFormat;
import weblog.table.spi.LabLog;
import weblog.table.spi.TextLines;

/** The requests of a log, or some of them, with the few ways of counting that the tasks need. */
final class Requests {
  /** Up to this many are kept in memory, at some 40 bytes each. A longer log is read again. */
  private static final int MOST_KEPT = 3_000_000;

  private static LabLog logInUse;
  private static Requests inUse;

  private final Consumer<Consumer<Request>> source;
  private final Map<String, SoftReference<?>> results = new HashMap<>();
  private final Supplier<TextLines> text;

  Requests(Consumer<Consumer<Request>> source) {
    this(source, null);
  }

  private Requests(Consumer<Consumer<Request>> source, Supplier<TextLines> text) {
    this.source = source;
    this.text = text;
  }

  /** Returns those of the kernel's dataset. */
  static synchronized Requests inUse() {
    LabLog log = LabLog.current();
    if (!log.equals(logInUse)) {
      inUse = of(log.snapshot()).withText(() -> CommonFormat.current().text());
      logInUse = log;
    }
    return inUse;
  }

  static Requests of(LogSnapshot log) {
    List<Request> kept = new ArrayList<>();
    try (RequestReader reader = RequestReader.keeping(log)) {
      while (reader.next()) {
        if (kept.size() == MOST_KEPT) {
          return new Requests(action -> read(log, action));
        }
        kept.add(reader.request());
      }
    }
    return new Requests(kept::forEach);
  }

  Requests withText(Supplier<TextLines> lines) {
    return new Requests(source, lines);
  }

  /** Returns the lines that a notebook reads to parse these requests by hand. */
  TextLines text() {
    refuseIfLocked();
    return Objects.requireNonNull(text, "Only a whole log has its text").get();
  }

  /** Goes through a log once, and keeps nothing. */
  static void read(LogSnapshot log, Consumer<Request> action) {
    try (RequestReader reader = RequestReader.passing(log)) {
      while (reader.next()) {
        action.accept(reader.request());
      }
    }
  }

  /** Goes through the requests in the order of the log's lines. */
  void forEach(Consumer<Request> action) {
    refuseIfLocked();
    source.accept(action);
  }

  private static void refuseIfLocked() {
    if (AnswerKey.isLocked()) {
      throw new IllegalStateException(AnswerKey.LOCKED);
    }
  }

  Requests where(Predicate<Request> condition) {
    return new Requests(
        action ->
            forEach(
                request -> {
                  if (condition.test(request)) {
                    action.accept(request);
                  }
                }));
  }

  Requests withStatus(int status) {
    return where(request -> request.status() == status);
  }

  /** Leaves out the requests of a format that has no time. */
  Requests dated() {
    return where(Request::hasTime);
  }

  long count() {
    long[] count = {0};
    forEach(request -> count[0]++);
    return count[0];
  }

  /** Returns the first of the requests. */
  Optional<Request> first() {
    List<Request> found = new ArrayList<>();
    where(request -> found.isEmpty()).forEach(found::add);
    return found.stream().findFirst();
  }

  <V> Set<V> different(Function<Request, V> value) {
    Set<V> values = new HashSet<>();
    forEach(request -> values.add(value.apply(request)));
    return values;
  }

  /** Counts the requests of each key. Here and below, null is a key like any other. */
  <K> Map<K, Long> countBy(Function<Request, K> key) {
    return sumBy(key, request -> 1);
  }

  <K> Map<K, Long> sumBy(Function<Request, K> key, ToLongFunction<Request> amount) {
    Map<K, long[]> sums = new HashMap<>();
    forEach(
        request ->
            sums.computeIfAbsent(key.apply(request), unused -> new long[1])[0] +=
                amount.applyAsLong(request));
    return mapValues(sums, sum -> sum[0]);
  }

  <K, V> Map<K, Set<V>> differentBy(Function<Request, K> key, Function<Request, V> value) {
    Map<K, Set<V>> values = new HashMap<>();
    forEach(
        request ->
            values
                .computeIfAbsent(key.apply(request), unused -> new HashSet<>())
                .add(value.apply(request)));
    return values;
  }

  <K> Map<K, Long> countHostsBy(Function<Request, K> key) {
    return mapValues(differentBy(key, Request::host), hosts -> (long) hosts.size());
  }

  /** Counts each host's requests on each day of the month. Most of part 4 starts from these. */
  Map<Integer, Map<String, Long>> countByDayAndHost() {
    return remembered(
        "counts by day and host",
        () -> {
          Map<Integer, Map<String, Long>> days = new HashMap<>();
          forEach(
              request ->
                  days.computeIfAbsent(request.day(), day -> new HashMap<>())
                      .merge(request.host(), 1L, Long::sum));
          return days;
        });
  }

  /** Works out once what several checks start from, and again only if memory has run short. */
  @SuppressWarnings("unchecked") // A name belongs to one piece of work, and so to one type.
  synchronized <T> T remembered(String name, Supplier<T> work) {
    refuseIfLocked();
    T result = results.containsKey(name) ? (T) results.get(name).get() : null;
    if (result == null) {
      result = work.get();
      results.put(name, new SoftReference<>(result));
    }
    return result;
  }

  /** Returns each key's requests in order of time. */
  <K> Map<K, List<Request>> groupBy(Function<Request, K> key) {
    Map<K, List<Request>> groups = new HashMap<>();
    forEach(
        request ->
            groups.computeIfAbsent(key.apply(request), unused -> new ArrayList<>()).add(request));
    groups.values().forEach(group -> group.sort(Comparator.comparingLong(Request::second)));
    return groups;
  }

  static <K, A, B> Map<K, B> mapValues(Map<K, A> map, Function<A, B> change) {
    Map<K, B> changed = new HashMap<>();
    map.forEach((key, value) -> changed.put(key, change.apply(value)));
    return changed;
  }
}
