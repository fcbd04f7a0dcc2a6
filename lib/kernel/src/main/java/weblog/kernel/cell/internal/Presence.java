package weblog.kernel.cell.internal;

import weblog.settings.spi.Settings;

/**
 * Whether a person is watching. A setting says so, or with "auto" leaves it to
 * each request: JupyterLab and VS Code offer a keyboard to a cell, and nbconvert does not.
 */
public final class Presence {
  private static final String SETTING = Settings.interactive();

  private static volatile boolean hasKeyboard;

  private Presence() {}

  public static void setHasKeyboard(boolean offered) {
    hasKeyboard = offered;
  }

  public static boolean hasKeyboard() {
    return hasKeyboard;
  }

  public static boolean isWatching() {
    return "auto".equals(SETTING) ? hasKeyboard : SETTING != null;
  }

  /** Before any cell, "auto" goes by whether a Jupyter server or VS Code started the kernel. */
  public static boolean isExpected() {
    if ("auto".equals(SETTING)) {
      return System.getenv("JPY_SESSION_NAME") != null || System.getenv("VSCODE_PID") != null;
    }
    return mayWatch();
  }

  static boolean mayWatch() {
    return SETTING != null;
  }
}
