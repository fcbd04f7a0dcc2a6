package weblog.check.spi;

import weblog.check.internal.Ledger;

/**
 * For follow-through marks: a grader puts the right result of a failed exercise in its variable,
 * and then judges the exercises that build on it. No other cell gets one.
 */
@SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // It must fit any variable.
public final class RightResults {
  private RightResults() {}

  public static <T> T answer(String id) {
    return (T) grantedKey().answer(id).get().rightResult();
  }

  public static <T> T recorded(String id) {
    return (T) grantedKey().recorded(id).rightResult();
  }

  private static AnswerKey grantedKey() {
    if (!Ledger.grantsRightResults()) {
      throw new IllegalStateException("Only the grader can use an exercise's right result.");
    }
    return AnswerKey.installed();
  }
}
