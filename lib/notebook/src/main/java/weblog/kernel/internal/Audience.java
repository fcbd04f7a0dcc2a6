package weblog.kernel.internal;

/**
 * Whether a person is watching. {@code WEBLOG_INTERACTIVE} says so, or with "auto" leaves it to
 * each request: JupyterLab and VS Code offer a keyboard to a cell, and nbconvert does not.
 */
public final class Audience {
  private static final String SETTING = System.getenv().getOrDefault("WEBLOG_INTERACTIVE", "");

  private static volatile boolean hasKeyboard;

  private Audience() {}

  public static void setHasKeyboard(boolean offered) {
    hasKeyboard = offered;
  }

  static boolean hasKeyboard() {
    return hasKeyboard;
  }

  public static boolean isPresent() {
    return SETTING.equals("auto") ? hasKeyboard : !SETTING.isEmpty();
  }

  public static boolean isPossible() {
    return !SETTING.isEmpty();
  }
}
