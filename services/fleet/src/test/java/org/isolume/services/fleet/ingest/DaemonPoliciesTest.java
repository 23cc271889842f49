package org.isolume.services.fleet.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import org.isolume.v1.Hello;
import org.isolume.v1.Policy;
import org.isolume.v1.Welcome;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DaemonPoliciesTest {
  @ParameterizedTest
  @CsvSource({
    "tg18-primary, 1, , tg18-primary",
    "tg18-primary, 2, , tg18-primary.v2",
    "reading-room, 7, , reading-room",
    "tg18-primary, 2, 2, tg18-primary",
    "tg18-primary, 3, 2, tg18-primary.v3",
    "reading-room, 7, 2, reading-room"
  })
  void onlyABuiltInVersionThatTheDaemonLacksIsRenamed(
      String id, int version, Integer known, String sentAs) {
    Hello.Builder hello = Hello.newBuilder();
    if (known != null) {
      hello.putPolicyVersions("tg18-primary", known);
    }
    Policy policy = Policy.newBuilder().setId(id).setVersion(version).setTitle("Title").build();
    Welcome.Builder welcome = Welcome.newBuilder();
    welcome.addDisplaysBuilder().setPolicy(policy);

    assertThat(DaemonPolicies.adapt(welcome.build(), hello.build()).getDisplays(0).getPolicy())
        .isEqualTo(policy.toBuilder().setId(sentAs).build());
  }
}
