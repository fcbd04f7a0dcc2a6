package weblog.sample;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import weblog.parse.LogLine;
import weblog.sample.Plot.Period;

/** Counts a story's requests in plain Java, with days and seconds as its plot has them. */
final class Tallies {
  private Tallies() {}

  static List<String> lines(Path folder, int story, int size, long seed, SampleLog.Format format)
      throws IOException {
    Path file = folder.resolve("sample.log");
    SampleMain.write(file, size, seed, format, story);
    return Files.readAllLines(file);
  }

  static List<LogLine> requests(List<String> lines) {
    return lines.stream().flatMap(line -> LogLine.parse(line).stream()).toList();
  }

  static List<LogLine> where(List<LogLine> requests, Predicate<LogLine> test) {
    return requests.stream().filter(test).toList();
  }

  static <K> Map<K, Long> counts(List<LogLine> requests, Function<LogLine, K> key) {
    return requests.stream().collect(groupingBy(key, counting()));
  }

  static <K> List<K> ranked(Map<K, Long> counts) {
    return counts.keySet().stream().sorted(Comparator.comparing(key -> -counts.get(key))).toList();
  }

  static int differentPaths(List<LogLine> requests) {
    return counts(requests, LogLine::endpoint).size();
  }

  /** Returns each host's requests in each hour of the clock, those for the most paths first. */
  static List<List<LogLine>> byHostAndHour(List<LogLine> requests) {
    return requests.stream()
        .collect(groupingBy(request -> List.of(request.host(), second(request) / Plot.HOUR)))
        .values()
        .stream()
        .sorted(Comparator.comparing(hour -> -differentPaths(hour)))
        .toList();
  }

  static int day(LogLine request) {
    return (int) ChronoUnit.DAYS.between(LocalDate.of(2025, 8, 1), request.time().toLocalDate());
  }

  static int second(LogLine request) {
    return day(request) * Plot.DAY + request.time().toLocalTime().toSecondOfDay();
  }

  static Period period(List<LogLine> requests) {
    return new Period(second(requests.get(0)), second(requests.get(requests.size() - 1)));
  }

  static double mean(Map<Integer, Long> byDay, List<Integer> days) {
    return days.stream().mapToLong(byDay::get).average().orElseThrow();
  }
}
