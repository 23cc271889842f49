package org.isolume.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class BodyBudgetTest {
  @Test
  void bodiesInMemoryShareTheBudgetAndStreamedOnesDoNot() {
    BodyBudget budget = new BodyBudget(1_000);
    budget.take(700);
    assertThatThrownBy(() -> budget.take(700)).hasMessageContaining("busy");
    budget.giveBack(700);
    budget.take(1_000);
    assertThat(budget.limit(5_000)).isEqualTo(1_000);
    assertThat(budget.limit(Long.MAX_VALUE)).isEqualTo(Long.MAX_VALUE);
  }
}
