package org.isolume.gateway.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class BodyBudgetTest {
  private final BodyBudget budget = new BodyBudget(1_000);

  @Test
  void bodiesInMemoryShareTheBudgetAndStreamedOnesDoNot() throws IOException {
    LimitedBody first = body(700, 5_000);
    assertThat(first.readAllBytes()).hasSize(700);
    assertThatThrownBy(body(700, 5_000)::readAllBytes).hasMessageContaining("busy");
    assertThat(body(9_000, Long.MAX_VALUE).readAllBytes()).hasSize(9_000);
    first.release();
    assertThatThrownBy(body(1_001, 5_000)::readAllBytes).hasMessageContaining("1000 bytes allowed");
    assertThat(body(1_000, 5_000).readAllBytes()).hasSize(1_000);
  }

  private LimitedBody body(int bytes, long routeLimit) {
    return new LimitedBody(
        new ByteArrayInputStream(new byte[bytes]), budget.limit(routeLimit), budget);
  }
}
