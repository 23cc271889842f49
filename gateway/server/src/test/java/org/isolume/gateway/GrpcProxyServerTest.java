package org.isolume.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import io.grpc.ClientInterceptors;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.isolume.rpc.Callers;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.ApplyResponse;
import org.isolume.v1.Caller;
import org.isolume.v1.CentralMessage;
import org.isolume.v1.ClutGrpc;
import org.isolume.v1.DaemonMessage;
import org.isolume.v1.EnrolRequest;
import org.isolume.v1.EnrolmentGrpc;
import org.isolume.v1.PixelFormat;
import org.isolume.v1.RevokeTokenRequest;
import org.isolume.v1.Role;
import org.isolume.v1.WhoAmIRequest;
import org.isolume.v1.WorkstationsGrpc;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class GrpcProxyServerTest {
  private static final WhoAmIRequest WHO = WhoAmIRequest.getDefaultInstance();
  private static final Semaphore STREAMS_ENDED = new Semaphore(0);
  @TempDir static Path data;
  private static TestGateway server;

  @BeforeAll
  static void start() {
    server =
        new TestGateway(
            data,
            1_000,
            List.of(),
            new EchoingTiles(),
            new Central(),
            new EnrolmentGrpc.EnrolmentImplBase() {});
    server.grant("ann", Role.ROLE_VIEWER);
    server.grant("root", Role.ROLE_ADMINISTRATOR);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void aCallerCannotClaimToBeSomeoneElse() {
    var claiming = ClientInterceptors.intercept(server.channel("ann"), Callers.sending());
    Caller seen = AccessGrpc.newBlockingStub(claiming).whoAmI(WHO);
    assertThat(seen.getName()).isEqualTo("ann");
    assertThat(seen.getRole()).isEqualTo(Role.ROLE_VIEWER);
    assertThat(seen.getAddress()).isEqualTo("127.0.0.1");
  }

  @Test
  void unreadRepliesHoldUpTheWriterAndNoneIsLost() throws Exception {
    int tiles = 400;
    ByteString pixels = ByteString.copyFrom(new byte[256 << 10]);
    var call = ClutGrpc.newBlockingV2Stub(server.channel("ann")).applyTiles();
    AtomicLong written = new AtomicLong();
    FutureTask<Void> writing =
        new FutureTask<>(
            () -> {
              for (int i = 0; i < tiles; i++) {
                call.write(ApplyRequest.newBuilder().setTop(i).setPixels(pixels).build());
                written.incrementAndGet();
              }
              call.halfClose();
              return null;
            });
    new Thread(writing).start();
    assertThat(Stalls.await(written)).isLessThan(tiles / 2);
    for (int i = 0; i < tiles; i++) {
      assertThat(call.read().getFormat().getBits()).isEqualTo(i);
    }
    assertThat(call.read()).isNull();
    writing.get();
  }

  @Test
  void revokingATokenEndsItsStreamAtBothEnds() throws Exception {
    STREAMS_ENDED.drainPermits();
    String token = server.grant("desk", Role.ROLE_WORKSTATION);
    var call = WorkstationsGrpc.newBlockingV2Stub(server.channel(token)).connect();
    call.write(DaemonMessage.getDefaultInstance());
    assertThat(call.read()).isNotNull();
    AccessGrpc.newBlockingStub(server.channel("root"))
        .revokeToken(RevokeTokenRequest.newBuilder().setId(token).build());
    assertThatThrownBy(call::read).hasMessageContaining("UNAUTHENTICATED");
    STREAMS_ENDED.acquire();
  }

  @Test
  void aStrangerCannotSendALargeMessage() {
    var enrolment = EnrolmentGrpc.newBlockingStub(server.channel(null));
    assertThatThrownBy(
            () -> enrolment.enrol(EnrolRequest.newBuilder().setCode("a".repeat(4 << 20)).build()))
        .hasMessageContaining("may send 64 KiB");
    var health = HealthGrpc.newBlockingStub(server.channel(null));
    var large = HealthCheckRequest.newBuilder().setService("a".repeat(4 << 20)).build();
    assertThatThrownBy(() -> health.check(large)).hasMessageContaining("may send 64 KiB");
    assertThat(health.check(HealthCheckRequest.getDefaultInstance()).getStatus().name())
        .isEqualTo("SERVING");
  }

  @Test
  void oneCallersFloodDoesNotSlowAnother() throws Exception {
    try (TestGateway strict = new TestGateway(data, 1, List.of())) {
      var flooding =
          AccessGrpc.newBlockingStub(strict.channel(strict.grant("a", Role.ROLE_VIEWER)));
      assertThatThrownBy(
              () -> {
                for (int i = 0; i < 1_000; i++) {
                  flooding.whoAmI(WHO);
                }
              })
          .hasMessageContaining("RESOURCE_EXHAUSTED");
      var other = strict.request(strict.grant("b", Role.ROLE_VIEWER), "/api/v1/me");
      assertThat(TestGateway.send(other).statusCode()).isEqualTo(200);
    }
  }

  @Test
  void stoppingSendsDaemonsAwayAndFinishesTheWorkInFlight() throws Exception {
    ProbeController.Probes probes = new ProbeController.Probes();
    try (TestGateway leaving = new TestGateway(data, 1_000, List.of(probes), new Central())) {
      var daemon =
          WorkstationsGrpc.newBlockingV2Stub(
                  leaving.channel(leaving.grant("desk", Role.ROLE_WORKSTATION)))
              .connect();
      daemon.write(DaemonMessage.getDefaultInstance());
      daemon.read();
      var health = leaving.request("/health");
      FutureTask<String> reply =
          new FutureTask<>(
              () ->
                  TestGateway.send(leaving.request(leaving.grant("ann", Role.ROLE_VIEWER), "/wait"))
                      .body());
      new Thread(reply).start();
      probes.waiting.acquire();
      var stopped = CompletableFuture.runAsync(leaving.gateway::close);
      assertThatThrownBy(daemon::read)
          .hasMessageContaining("UNAVAILABLE: This gateway is stopping");
      assertThat(TestGateway.send(health).statusCode()).isEqualTo(503);
      probes.mayAnswer.release();
      assertThat(reply.get()).isEqualTo("done");
      stopped.get();
    }
  }

  private static <Q> StreamObserver<Q> each(StreamObserver<?> replies, Consumer<Q> action) {
    return new StreamObserver<>() {
      @Override
      public void onNext(Q request) {
        action.accept(request);
      }

      @Override
      public void onError(Throwable problem) {
        STREAMS_ENDED.release();
      }

      @Override
      public void onCompleted() {
        replies.onCompleted();
      }
    };
  }

  private static final class Central extends WorkstationsGrpc.WorkstationsImplBase {
    @Override
    public StreamObserver<DaemonMessage> connect(StreamObserver<CentralMessage> replies) {
      return each(replies, message -> replies.onNext(CentralMessage.getDefaultInstance()));
    }
  }

  /** Takes a tile only when there is room for its reply. */
  private static final class EchoingTiles extends ClutGrpc.ClutImplBase {
    private boolean asked;

    @Override
    public StreamObserver<ApplyRequest> applyTiles(StreamObserver<ApplyResponse> observer) {
      var replies = (ServerCallStreamObserver<ApplyResponse>) observer;
      Runnable askForMore =
          () -> {
            if (!asked && replies.isReady()) {
              asked = true;
              replies.request(1);
            }
          };
      replies.disableAutoRequest();
      replies.setOnReadyHandler(askForMore);
      return each(
          replies,
          tile -> {
            replies.onNext(
                ApplyResponse.newBuilder()
                    .setFormat(PixelFormat.newBuilder().setBits(tile.getTop()))
                    .setPixels(tile.getPixels())
                    .build());
            asked = false;
            askForMore.run();
          });
    }
  }
}
