package weblog.kernel.cell.internal;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Keeps Stop pressed until its cell has ended. JJava drops a Stop that comes while it compiles or
 * starts a statement.
 */
public final class StopButton {
  private static final long REPEAT_MILLIS = 100;

  private final Runnable interrupt;
  private boolean cellRuns;
  private boolean pressed;

  public StopButton(Runnable interrupt) {
    this.interrupt = interrupt;
  }

  public void whileCellRuns(Runnable cell) {
    setCellRuns(true);
    try {
      cell.run();
    } finally {
      setCellRuns(false);
    }
  }

  private synchronized void setCellRuns(boolean runs) {
    cellRuns = runs;
    pressed = false;
  }

  public synchronized void press() {
    if (cellRuns && !pressed) {
      pressed = true;
      repeat();
    }
  }

  private synchronized void repeat() {
    if (pressed) {
      interrupt.run();
      CompletableFuture.delayedExecutor(REPEAT_MILLIS, TimeUnit.MILLISECONDS).execute(this::repeat);
    }
  }
}
