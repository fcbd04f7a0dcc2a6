package weblog.kernel.cell.internal;

/**
 * Whether a person is watching. {@code WEBLOG_INTERACTIVE} says so, or with "auto" leaves it to
 * each request: JupyterLab and VS Code offer a keyboard to a cell, and nbconvert does not.
 */
public final class Presence {
  private static final String SETTING = System.getenv().getOrDefault("WEBLOG_INTERACTIVE", "");

  private static volatile boolean hasKeyboard;

  private Presence() {}

  public static void setHasKeyboard(boolean offered) {
    hasKeyboard = offered;
  }

  public static boolean hasKeyboard() {
    return hasKeyboard;
  }

  public static boolean isWatching() {
    return SETTING.equals("auto") ? hasKeyboard : !SETTING.isEmpty();
  }

  /** Before any cell, "auto" goes by whether a Jupyter server or VS Code started the kernel. */
  public static boolean isExpected() {
    if (SETTING.equals("auto")) {
      return System.getenv("JPY_SESSION_NAME") != null || System.getenv("VSCODE_PID") != null;
    }
    return mayWatch();
  }

  static boolean mayWatch() {
    return !SETTING.isEmpty();
  }
}
