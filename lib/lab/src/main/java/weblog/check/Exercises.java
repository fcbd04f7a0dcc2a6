package weblog.check;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import weblog.check.spi.AnswerKey;
import weblog.check.spi.Expected;

/** What an exercise's cells call. */
public final class Exercises {
  private static final Set<String> UNANSWERED = ConcurrentHashMap.newKeySet();

  private Exercises() {}

  /**
   * Returns the expected result of an exercise or a step of one, such as {@code "4b"} or {@code
   * "4d.days"}. It is worked out from the dataset in use, in plain Java.
   *
   * <p>A step such as {@code "5h.order"} or {@code "5h.cache"} needs the rows of {@code "5h.rows"}.
   * Without them its check fails and shows nothing, so that one mistake gets one message.
   */
  public static Answer answer(String id) {
    Supplier<Expected> expected = AnswerKey.installed().answer(id);
    String rows = id.replaceFirst("\\.(order|cache)$", ".rows");
    return new Answer(id, expected, rows.equals(id) ? null : answer(rows));
  }

  /**
   * Returns the expected result of an exercise that an instructor added: what its solution gave
   * when the handout or the course was made. Rows and list items may come in any order.
   */
  public static Answer recorded(String id) {
    return new Answer(id, () -> AnswerKey.installed().recorded(id));
  }

  /** As {@link #recorded}, but rows and list items must come in the solution's order. */
  public static Answer recordedInOrder(String id) {
    return new Answer(id, () -> AnswerKey.installed().recordedInOrder(id));
  }

  /**
   * Stands where a student's code will go, whatever its type, and says so when it is run.
   *
   * @param exercise its label, such as {@code "4b"}
   */
  @SuppressWarnings(
      "TypeParameterUnusedInFormals") // It must fit any declaration, and never returns.
  public static <T> T todo(String exercise) {
    UNANSWERED.add(exercise);
    throw new NotAnswered(exercise);
  }

  /** Tells whether {@link #todo} has run for the exercise that an answer belongs to. */
  static boolean wasLeftOpen(String answerId) {
    return UNANSWERED.contains(answerId.split("\\.", 2)[0]);
  }

  private static final class NotAnswered extends RuntimeException {
    private static final long serialVersionUID = 1;

    NotAnswered(String exercise) {
      super(
          "Exercise " + exercise + " is not answered yet. Replace todo(...) with your code.",
          null,
          false,
          false);
    }
  }
}
