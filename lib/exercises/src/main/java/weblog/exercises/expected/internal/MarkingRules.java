package weblog.exercises.expected.internal;

import weblog.settings.spi.Settings;

/** A course that was made with release 0.2 or earlier keeps the verdicts that it gave then. */
public final class MarkingRules {
  private MarkingRules() {}

  /** The property is for tests, as Java cannot change its environment. */
  public static boolean areOfRelease02() {
    return "2".equals(System.getProperty("weblog.rules", Settings.rules()));
  }
}
