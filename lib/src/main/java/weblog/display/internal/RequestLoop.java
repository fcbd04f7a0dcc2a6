package weblog.display.internal;

import java.lang.reflect.Field;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * One turn of a kernel's loop over requests, which returns how long to sleep. Both kernels sleep 50
 * ms after every turn, so cells that are run in a row each wait that long. This looks again sooner
 * just after a request, and as seldom as before when idle.
 */
final class RequestLoop implements LongSupplier {
  private static final long REQUEST_NANOS = TimeUnit.MILLISECONDS.toNanos(5);
  private static final long BRISK_MILLIS = 2;
  private static final int BRISK_TURNS = 25;

  private final LongSupplier turn;
  private final LongSupplier nanoTime;
  private int briskTurnsLeft;

  RequestLoop(LongSupplier turn, LongSupplier nanoTime) {
    this.turn = turn;
    this.nanoTime = nanoTime;
  }

  /** Takes over the turns of a kernel's loop, once. Any other thread is left as it is. */
  static void quicken(Thread loop) {
    try {
      Field field = loop.getClass().getDeclaredField("loopBody");
      field.setAccessible(true);
      if (field.get(loop) instanceof LongSupplier turn && !(turn instanceof RequestLoop)) {
        field.set(loop, new RequestLoop(turn, System::nanoTime));
      }
    } catch (ReflectiveOperationException e) {
      // A start-up script, or a kernel that keeps its own pace.
    }
  }

  @Override
  public long getAsLong() {
    long start = nanoTime.getAsLong();
    long sleep = turn.getAsLong();
    if (nanoTime.getAsLong() - start >= REQUEST_NANOS) {
      briskTurnsLeft = BRISK_TURNS;
    }
    if (briskTurnsLeft == 0) {
      return sleep;
    }
    briskTurnsLeft--;
    return Math.min(sleep, BRISK_MILLIS);
  }
}
