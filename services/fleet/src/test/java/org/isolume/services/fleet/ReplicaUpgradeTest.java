package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.isolume.testing.Eventually;
import org.junit.jupiter.api.Test;

class ReplicaUpgradeTest extends OnBothDatabases {
  @Test
  void aReplicaStepsAsideForALaterReleaseAndDoesNotStartAgain() {
    fleet.central.runJobsOnce();
    Eventually.holds(() -> assertThat(fleet.central.ready()).isTrue());

    fleet
        .central
        .database()
        .change(
            sql ->
                sql.update(
                    "insert into flyway_schema_history (installed_rank, version, description, type, script, checksum, installed_by, execution_time, success)"
                        + " values (999, '999', 'later', 'SQL', 'V999__later.sql', 1, 'isolume', 1, true)"));
    fleet.central.runJobsOnce();

    assertThat(fleet.central.ready()).isFalse();
    assertThatThrownBy(() -> new TestFleet(fleet.settings, null, fleet.clock))
        .hasMessageContaining("A later release has migrated");
  }
}
