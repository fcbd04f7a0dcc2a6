package weblog.display.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RequestLoopTest {
  private long now;
  private long workMillis;
  private long sleep = 50;

  private final RequestLoop loop =
      new RequestLoop(
          () -> {
            now += TimeUnit.MILLISECONDS.toNanos(workMillis);
            workMillis = 0;
            return sleep;
          },
          () -> now);

  @Test
  void looksSoonerOnlyJustAfterARequest() {
    assertThat(loop.getAsLong()).isEqualTo(50);
    workMillis = 30;
    assertThat(LongStream.generate(loop).limit(100).toArray()).startsWith(2, 2).endsWith(50, 50);
  }

  @Test
  void passesOnTheNegativeSleepThatEndsTheLoop() {
    workMillis = 30;
    sleep = -1;
    assertThat(loop.getAsLong()).isEqualTo(-1);
  }
}
