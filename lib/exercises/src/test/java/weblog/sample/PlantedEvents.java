package weblog.sample;

import weblog.testing.Printed;

/** Tells the tests of other packages what a story holds. */
public final class PlantedEvents {
  private PlantedEvents() {}

  public static String json(int lines, int seed) {
    return Printed.by(
        () -> Plot.main(new String[] {String.valueOf(lines), String.valueOf(seed), "1"}));
  }
}
