package org.isolume.daemon.central;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ClockWatchTest {
  private long wall = 1_000_000;
  private long monotonic = 5;
  private final ClockWatch watch = new ClockWatch(() -> wall, () -> monotonic);

  @Test
  void stepsAreCountedFromEachWaitingEventAndForgottenWithIt() {
    watch.onEvent(true);
    wall += 60_000;
    monotonic += 60_000;
    assertThat(seconds()).containsExactly(0L, 0L);

    wall += 7_200_000;
    watch.onEvent(false);
    assertThat(seconds()).containsExactly(7200L, 0L);
    wall -= 3_600_000;
    assertThat(seconds()).containsExactly(3600L, 3600L);

    watch.onEvent(true);
    assertThat(seconds()).containsExactly(0L, 0L);
  }

  private List<Long> seconds() {
    return List.of(watch.steps().getForward().getSeconds(), watch.steps().getBack().getSeconds());
  }
}
