package weblog.kernel.jjava;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Keeps Stop pressed until its cell has ended. JJava drops a Stop that comes while it compiles or
 * starts a statement.
 */
final class StopButton {
  private static final long REPEAT_MILLIS = 100;

  private final Runnable interrupt;
  private boolean cellRuns;
  private boolean pressed;

  StopButton(Runnable interrupt) {
    this.interrupt = interrupt;
  }

  void whileCellRuns(Runnable cell) {
    release(true);
    try {
      cell.run();
    } finally {
      release(false);
    }
  }

  private synchronized void release(boolean cellStarts) {
    cellRuns = cellStarts;
    pressed = false;
  }

  synchronized void press() {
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
