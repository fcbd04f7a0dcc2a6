package weblog.kernel.cell.internal;

import weblog.settings.spi.Settings;

/** Whether a person is watching. A setting says so, or with "auto" leaves it to each cell. */
public final class Presence {
  private static final String SETTING = Settings.interactive();

  private Presence() {}

  static boolean isWatching() {
    return "auto".equals(SETTING) ? RunningCell.current().hasKeyboard() : SETTING != null;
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
