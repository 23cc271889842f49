package org.isolume.services.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.ManagedChannel;
import io.grpc.ServerServiceDefinition;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import java.util.List;
import org.isolume.rpc.Channels;
import org.junit.jupiter.api.Test;

class ServiceHostTest {
  @Test
  void healthIsOpenAndEverythingElseNeedsTheToken() throws Exception {
    try (var host = ServiceHost.start(options("127.0.0.1", 0), List.of())) {
      var stranger = Channels.open("127.0.0.1:" + host.port(), null, "wrong");
      var friend = Channels.open("127.0.0.1:" + host.port(), null, "secret");
      try {
        var health =
            HealthGrpc.newBlockingStub(stranger).check(HealthCheckRequest.getDefaultInstance());
        assertThat(health.getStatus()).isEqualTo(ServingStatus.SERVING);
        assertThatThrownBy(() -> services(stranger)).hasMessageContaining("UNAUTHENTICATED");
        assertThat(services(friend)).contains(HealthGrpc.SERVICE_NAME);
        assertThatThrownBy(() -> ServiceHost.start(options("127.0.0.1", host.port()), List.of()))
            .hasMessageContaining("Cannot serve on 127.0.0.1:" + host.port());
      } finally {
        stranger.shutdownNow();
        friend.shutdownNow();
      }
    }
  }

  @Test
  void everyServiceIsServedAndHealthyAndNoTokenMeansNoCheck() throws Exception {
    var open = new ServiceHost.Options("test", "127.0.0.1", 0, null, null);
    var definitions =
        List.of(
            ServerServiceDefinition.builder("test.First").build(),
            ServerServiceDefinition.builder("test.Second").build());
    try (var host = ServiceHost.start(open, definitions)) {
      var channel = Channels.open("127.0.0.1:" + host.port(), null, null);
      try {
        for (String name : List.of("test.First", "test.Second")) {
          var request = HealthCheckRequest.newBuilder().setService(name).build();
          assertThat(HealthGrpc.newBlockingStub(channel).check(request).getStatus())
              .isEqualTo(ServingStatus.SERVING);
        }
        assertThat(services(channel)).contains("grpc.reflection.v1alpha.ServerReflection");
        // Past gRPC's own limit of 4 MiB, which would give RESOURCE_EXHAUSTED.
        var large = ServerReflectionRequest.newBuilder().setListServices("x".repeat(5 << 20));
        var call = ServerReflectionGrpc.newBlockingV2Stub(channel).serverReflectionInfo();
        call.write(large.build());
        assertThat(call.read().hasListServicesResponse()).isTrue();
      } finally {
        channel.shutdownNow();
      }
    }
  }

  @Test
  void onlyLoopbackMayGoWithoutTls() {
    assertThatThrownBy(() -> options("0.0.0.0", 0)).hasMessageContaining("needs a TLS certificate");
  }

  private static ServiceHost.Options options(String host, int port) {
    return new ServiceHost.Options("test", host, port, null, "secret");
  }

  private static String services(ManagedChannel channel) throws Exception {
    var call = ServerReflectionGrpc.newBlockingV2Stub(channel).serverReflectionInfo();
    call.write(ServerReflectionRequest.newBuilder().setListServices("").build());
    call.halfClose();
    return call.read().toString();
  }
}
