package weblog.check.spi;

import java.util.ServiceLoader;
import java.util.function.Supplier;
import weblog.check.internal.Ledger;
import weblog.settings.spi.Settings;

/** What the exercises expect. The module {@code weblog-exercises} provides it as a service. */
public interface AnswerKey {
  String LOCKED = "In grading, only an exercise's own check cell can use its answer.";

  static AnswerKey installed() {
    return ServiceLoader.load(AnswerKey.class, AnswerKey.class.getClassLoader())
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "There is no answer key. Add weblog:weblog-exercises to the class path."));
  }

  /** Tells whether a student's own cell is running in grading. It must not guess at answers. */
  static boolean isLocked() {
    return Settings.isGrading() && !Ledger.isOpen();
  }

  /** Refuses an id that it does not know at once, but reads the log only when it is asked. */
  Supplier<Expected> answer(String id);

  /** Returns what the solution of an instructor's own exercise gave, with rows in any order. */
  Expected recorded(String id);

  Expected recordedInOrder(String id);
}
