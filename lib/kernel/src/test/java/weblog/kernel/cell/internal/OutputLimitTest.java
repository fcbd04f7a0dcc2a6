package weblog.kernel.cell.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import weblog.kernel.cell.internal.OutputLimit.Verdict;

/** The edges of what test_cells.py tries in a real kernel. */
class OutputLimitTest {
  @Test
  void printingIsCutOnlyPastTheLimit() {
    OutputLimit limit = new OutputLimit();
    assertThat(limit.printed("\n".repeat(2000))).hasSize(2000);
    assertThat(limit.printed("x")).startsWith("\n[Cut: ");
    assertThat(limit.printed("x")).isEmpty();
  }

  @Test
  void aCutSplitsNoCharacter() {
    String start = "x".repeat(4999);
    assertThat(OutputLimit.result(start + "😀")).startsWith(start + "\n[Cut: ");
  }

  @Test
  void aLargeDisplayIsShownWholeAndEndsTheCellsShare() {
    OutputLimit limit = new OutputLimit();
    assertThat(limit.displayed(9_000_000)).isEqualTo(Verdict.SHOW);
    assertThat(limit.displayed(1)).isEqualTo(Verdict.SAY_CUT);
    assertThat(limit.displayed(1)).isEqualTo(Verdict.DROP);
  }
}
