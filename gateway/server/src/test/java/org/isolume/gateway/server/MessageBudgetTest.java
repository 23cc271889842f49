package org.isolume.gateway.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import io.grpc.ManagedChannel;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.isolume.gateway.LocalServices;
import org.isolume.gateway.access.AccessControl;
import org.isolume.gateway.access.AccessSettings;
import org.isolume.gateway.config.Binding;
import org.isolume.rpc.Channels;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.ApplyResponse;
import org.isolume.v1.Caller;
import org.isolume.v1.ClutGrpc;
import org.isolume.v1.Role;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class MessageBudgetTest {
  private static final int MIB = 1 << 20;

  private final BlockingQueue<StreamObserver<ApplyResponse>> waiting = new LinkedBlockingQueue<>();
  private final LocalServices services = new LocalServices();
  private final AtomicInteger received = new AtomicInteger();
  private AccessControl access;
  private GrpcProxyServer server;
  private ManagedChannel channel;

  @BeforeEach
  void start() {
    services.add(List.of(new Holding().bindService()));
    Caller ann = Caller.newBuilder().setName("ann").setRole(Role.ROLE_VIEWER).build();
    access =
        new AccessControl(
            services.channel(), new AccessSettings(null, Map.of("secret", ann), 1_000));
    server =
        new GrpcProxyServer(
            new Binding("127.0.0.1", null, null),
            0,
            access,
            services.channel(),
            new MessageBudget(4 * MIB));
    channel = Channels.open("127.0.0.1:" + server.port(), null, "secret");
  }

  @AfterEach
  void stop() {
    channel.shutdownNow();
    server.shut();
    server.drain(Duration.ZERO);
    access.close();
    services.close();
  }

  @Test
  void aLargeMessageWaitsItsTurnWhileSmallOnesPass() throws Exception {
    var clut = ClutGrpc.newBlockingStub(channel);
    var first = ClutGrpc.newFutureStub(channel).apply(frame(4 * MIB - 100).setDither(true).build());
    StreamObserver<ApplyResponse> held = waiting.take();
    assertThatThrownBy(() -> clut.apply(frame(2 * MIB).build()))
        .hasMessageContainingAll("UNAVAILABLE", "other large requests");
    assertThat(clut.apply(frame(10_000).build())).isNotNull();
    answer(held);
    first.get();
    assertThat(clut.apply(frame(3 * MIB).build())).isNotNull();
  }

  @Test
  void aMessagePastTheWholeBudgetIsRefusedThoughItIsCompressed() {
    var clut = ClutGrpc.newBlockingStub(channel);
    Logger grpcLog = Logger.getLogger("io.grpc.internal.SerializingExecutor");
    List<LogRecord> logged = new CopyOnWriteArrayList<>();
    grpcLog.setFilter(logged::add);
    try {
      for (var stub : List.of(clut, clut.withCompression("gzip"))) {
        assertThatThrownBy(() -> stub.apply(frame(5 * MIB).build()))
            .hasMessageContainingAll("RESOURCE_EXHAUSTED", "4 MiB");
        assertThat(stub.apply(frame(3 * MIB).build())).isNotNull();
      }
    } finally {
      grpcLog.setFilter(null);
    }
    assertThat(logged).isEmpty();
    assertThat(received).as("the refused ones reach no service").hasValue(2);
  }

  @Test
  void aStreamHoldsOnlyTheMessageInHand() throws Exception {
    var call = ClutGrpc.newBlockingV2Stub(channel).applyTiles();
    for (int tile = 0; tile < 12; tile++) {
      call.write(frame(MIB).build());
      assertThat(call.read()).isNotNull();
    }
  }

  private static ApplyRequest.Builder frame(int bytes) {
    return ApplyRequest.newBuilder().setPixels(ByteString.copyFrom(new byte[bytes]));
  }

  private static void answer(StreamObserver<ApplyResponse> reply) {
    reply.onNext(ApplyResponse.getDefaultInstance());
    reply.onCompleted();
  }

  /** Leaves a dithered frame unanswered. */
  private final class Holding extends ClutGrpc.ClutImplBase {
    @Override
    public void apply(ApplyRequest request, StreamObserver<ApplyResponse> reply) {
      received.incrementAndGet();
      if (request.getDither()) {
        waiting.add(reply);
      } else {
        answer(reply);
      }
    }

    @Override
    public StreamObserver<ApplyRequest> applyTiles(StreamObserver<ApplyResponse> reply) {
      return new StreamObserver<>() {
        @Override
        public void onNext(ApplyRequest tile) {
          reply.onNext(ApplyResponse.getDefaultInstance());
        }

        @Override
        public void onError(Throwable cause) {}

        @Override
        public void onCompleted() {
          reply.onCompleted();
        }
      };
    }
  }
}
