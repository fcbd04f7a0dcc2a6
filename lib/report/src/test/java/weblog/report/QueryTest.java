package weblog.report;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.testing.LabSpark;

/** Release 0.2's notebook is written with these. */
@SuppressWarnings("deprecation")
@Tag("spark")
class QueryTest {
  private static Query log() {
    return Query.of(
        LabSpark.session()
            .range(100)
            .selectExpr(
                "timestampadd(HOUR, id, TIMESTAMP_NTZ'2024-03-04') AS moment",
                "if(id % 10 = 0, 404, 200) AS status",
                "id AS content_size",
                "double(id % 4) AS duration_ms",
                "nullif(concat('/it\\'s/', id % 4), '/it\\'s/3') AS path"),
        0);
  }

  @Test
  void groupsFiltersAndRanks() {
    Groups paths =
        log()
            .whereIn("path", Arrays.asList("/it's/0", null))
            .by("path AS p")
            .countDistinct("status");
    assertEquals(
        List.of(
            Arrays.asList(null, 25L, 0L, 1275L, 3.0, 1L),
            List.of("/it's/0", 25L, 5L, 1200L, 0.0, 2L)),
        paths.select("p", "requests", "errors", "bytes", "mean", "distinct").rows());
    assertEquals(1.5, paths.total().get("mean"));
    assertEquals(
        List.of("/it's/2"), log().where("path IS NOT NULL").by("path").slowest(1).values("path"));

    LocalDateTime start = LocalDateTime.of(2024, 3, 4, 20, 0);
    Groups day = log().between(start, start.plusHours(9)).by("date(moment)").top(1);
    assertEquals(
        List.of(List.of(LocalDate.of(2024, 3, 5), 6L)),
        day.select("date(moment)", "requests").rows());
    assertEquals(0, log().whereIn("path", List.of()).countDistinct("path").total().distinct());
  }

  @Test
  void finishRunsWhatWasPutOffAndWhatThatPutsOff() {
    Query log = log();
    List<Long> seen = new ArrayList<>();
    log.all()
        .then(
            all -> log.where("status = 404").all().then(some -> seen.add(some.total().requests())));
    assertEquals(List.of(), seen);
    log.finish();
    assertEquals(List.of(10L), seen);
  }
}
