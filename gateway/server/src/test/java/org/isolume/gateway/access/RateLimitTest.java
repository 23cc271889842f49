package org.isolume.gateway.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RateLimitTest {
  private final AtomicLong seconds = new AtomicLong();
  private final RateLimit limit = new RateLimit(2.5, 5, () -> seconds.get() * 1_000_000_000);

  @Test
  void aBurstIsFollowedByTheSteadyRateAndIdleTimeIsNotSavedUp() {
    assertThat(taken()).isEqualTo(5);
    seconds.addAndGet(1);
    assertThat(taken()).isEqualTo(2);
    limit.giveBack("ann");
    assertThat(taken()).isEqualTo(1);
    seconds.addAndGet(3_600);
    assertThat(taken()).isEqualTo(5);
  }

  private long taken() {
    return IntStream.range(0, 100).filter(attempt -> limit.take("ann")).count();
  }
}
