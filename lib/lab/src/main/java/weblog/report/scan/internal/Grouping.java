package weblog.report.scan.internal;

import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One grouped count. All strings are Spark SQL expressions.
 *
 * @param conditions all of which a row must meet
 * @param allowed for some expressions, the values that a row may have
 * @param from null, or the earliest {@code moment}
 * @param until null, or the latest {@code moment}
 * @param distinct null, or the expression whose different values are counted in each group
 * @param limit how many groups to keep, or {@link #ALL}
 * @param slowestFirst whether those are the slowest, not the most requested
 */
public record Grouping(
    List<String> conditions,
    Map<String, Set<?>> allowed,
    LocalDateTime from,
    LocalDateTime until,
    List<String> keys,
    String distinct,
    int limit,
    boolean slowestFirst) {
  public static final int ALL = Integer.MAX_VALUE;
}
