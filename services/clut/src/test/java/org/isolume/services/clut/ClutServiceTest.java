package org.isolume.services.clut;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.google.protobuf.ByteString;
import io.grpc.Channel;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerInterceptors;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.stub.BlockingClientCall;
import java.lang.ref.WeakReference;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.isolume.rpc.Channels;
import org.isolume.rpc.ClutClient;
import org.isolume.rpc.TileStreams;
import org.isolume.services.common.ServiceHost;
import org.isolume.testing.SampleLinks;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.ApplyResponse;
import org.isolume.v1.ClutGrpc;
import org.isolume.v1.PixelChannels;
import org.isolume.v1.PixelFormat;
import org.isolume.v1.RegisterTransformRequest;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ClutServiceTest {
  private static final ApplyRequest RED =
      ApplyRequest.newBuilder()
          .setInput(
              PixelFormat.newBuilder().setChannels(PixelChannels.PIXEL_CHANNELS_RGB).setBits(8))
          .setWidth(1)
          .setHeight(1)
          .setPixels(ByteString.copyFrom(new byte[] {-1, 0, 0}))
          .build();

  private static final int CACHE_BYTES = 100_000;
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final Transforms CACHE = new Transforms(CACHE_BYTES);

  /** Every call and tile that the service has taken; weakly, to see that it lets go of them. */
  private static final Queue<WeakReference<Object>> TAKEN = new ConcurrentLinkedQueue<>();

  private static final Semaphore CANCELLED = new Semaphore(0);
  private static ServiceHost host;
  private static ManagedChannel channel;

  @BeforeAll
  static void start() {
    host =
        ServiceHost.start(
            new ServiceHost.Options("clut", "127.0.0.1", 0, null, null),
            List.of(ServerInterceptors.intercept(new ClutService(CACHE), new Watch())));
    channel = Channels.open("127.0.0.1:" + host.port(), null, null);
  }

  @AfterAll
  static void stop() {
    channel.shutdownNow();
    host.close();
  }

  @Test
  void theIdIsTheHashOfTheSource() throws NoSuchAlgorithmException {
    assertThat(register(cube(3)))
        .isEqualTo(
            HexFormat.of()
                .formatHex(MessageDigest.getInstance("SHA-256").digest(cube(3).toByteArray())));
  }

  @Test
  void theLeastRecentlyUsedTransformGoesWhenTheBytesRunOut() {
    Transforms cache = new Transforms(CACHE_BYTES);
    String kept = cache.register(cube(13)).id();
    String dropped = cache.register(cube(14)).id();
    cache.find(kept);
    cache.register(cube(16));
    assertThat(cache.bytes()).isBetween(70_000L, (long) CACHE_BYTES);
    assertThat(cache.find(kept).id()).isEqualTo(kept);
    assertThatThrownBy(() -> cache.find(dropped)).hasMessageStartingWith("NOT_FOUND");
  }

  @Test
  void theClientRecoversFromAReplicaThatLacksTheTransform() throws InterruptedException {
    // Too large for the cache, so the replica always lacks it.
    ClutClient client = new ClutClient(channel, cube(21));
    ApplyRequest named = RED.toBuilder().setTransformId(register(cube(21))).build();
    assertThatThrownBy(() -> ClutGrpc.newBlockingStub(channel).apply(named))
        .hasMessageStartingWith("NOT_FOUND");
    ApplyResponse reply = client.apply(RED);
    assertThat(reply.getPixels().byteAt(0)).isEqualTo((byte) 204);
    List<ApplyResponse> replies = new ArrayList<>();
    client.applyTiles(Collections.nCopies(50, RED).iterator(), replies::add);
    assertThat(replies).hasSize(50).containsOnly(reply);
    try (TileStreams streams = new TileStreams(client)) {
      assertThat(List.of(streams.apply(RED), streams.apply(RED))).containsOnly(reply);
    }
  }

  @Test
  void eachTileOfAStreamKeepsItsOwnPixelsOnEitherTransport() throws Exception {
    Random random = new Random(1);
    List<ApplyRequest> tiles = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      byte[] pixels = new byte[3 * (1 + random.nextInt(100_000))];
      random.nextBytes(pixels);
      tiles.add(
          RED.toBuilder()
              .setWidth(pixels.length / 3)
              .setPixels(ByteString.copyFrom(pixels))
              .build());
    }
    Server local =
        InProcessServerBuilder.forName("tiles").addService(new ClutService()).build().start();
    ManagedChannel inProcess = InProcessChannelBuilder.forName("tiles").build();
    try {
      for (Channel way : List.of(channel, inProcess)) {
        // Too large for the socket's replica to keep, so its first tile brings it.
        ClutClient client = new ClutClient(way, cube(21));
        List<ApplyResponse> replies = new ArrayList<>();
        client.applyTiles(tiles.iterator(), replies::add);
        ClutClient oneByOne = new ClutClient(inProcess, cube(21));
        assertThat(replies).isEqualTo(tiles.stream().map(oneByOne::apply).toList());
      }
    } finally {
      inProcess.shutdownNow();
      local.shutdownNow();
    }
  }

  @Test
  void tenBitOutputTakesTwoBytesASample() {
    ApplyResponse reply =
        new ClutClient(channel, cube(3))
            .apply(RED.toBuilder().setOutput(PixelFormat.newBuilder().setBits(10)).build());
    assertThat(reply.getFormat().getBits()).isEqualTo(10);
    // 0.8, 0.1 and 0 of 1023.
    assertThat(reply.getPixels().toByteArray()).containsExactly(818 & 255, 818 >> 8, 102, 0, 0, 0);
  }

  @Test
  void badFramesGetTheirStatusAndLeaveTheServiceWorking() {
    ClutClient client = new ClutClient(channel, cube(3));
    ApplyRequest wrongLength = RED.toBuilder().setWidth(2).build();
    ApplyRequest oversized = RED.toBuilder().setWidth(1 << 30).build();
    assertThatThrownBy(() -> client.apply(wrongLength))
        .hasMessageContainingAll("INVALID_ARGUMENT", "6 bytes");
    assertThatThrownBy(() -> client.apply(oversized)).hasMessageContaining("RESOURCE_EXHAUSTED");
    assertThatThrownBy(
            () -> client.applyTiles(List.of(RED, wrongLength, RED).iterator(), reply -> {}))
        .hasMessageContaining("INVALID_ARGUMENT");
    assertThatThrownBy(() -> client.applyTiles(List.of(oversized).iterator(), reply -> {}))
        .hasMessageContaining("RESOURCE_EXHAUSTED");
    assertThat(client.apply(RED).getPixels().size()).isEqualTo(3);
  }

  @Test
  void aReaderThatStopsHoldsUpTheWriterAndCancellingFreesEverything() throws Exception {
    ApplyRequest tile =
        RED.toBuilder()
            .setTransformId(register(cube(3)))
            .setWidth(512)
            .setHeight(512)
            .setPixels(ByteString.copyFrom(new byte[3 << 18]))
            .build();
    TAKEN.clear();
    CANCELLED.drainPermits();
    BlockingClientCall<ApplyRequest, ApplyResponse> call =
        ClutGrpc.newBlockingV2Stub(channel).applyTiles();
    assertThat(call.write(tile)).isTrue();
    assertThat(call.read().getPixels().size()).isEqualTo(3 << 18);
    assertThatThrownBy(
            () -> {
              for (int i = 0; i < 200; i++) {
                call.write(tile, 500, TimeUnit.MILLISECONDS);
              }
            })
        .isInstanceOf(TimeoutException.class);
    assertThat(TAKEN.size()).isBetween(1, 40);

    call.cancel("enough", null);
    assertThat(CANCELLED.tryAcquire(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    assertTimeoutPreemptively(
        PATIENCE,
        () -> {
          while (TAKEN.stream().anyMatch(taken -> taken.get() != null)) {
            System.gc();
            Thread.sleep(20);
          }
        });
  }

  private static String register(RegisterTransformRequest source) {
    return ClutGrpc.newBlockingStub(channel).registerTransform(source).getTransformId();
  }

  private static RegisterTransformRequest cube(int points) {
    return RegisterTransformRequest.newBuilder()
        .setCube(ByteString.copyFrom(SampleLinks.cube(points)))
        .build();
  }

  private static final class Watch implements ServerInterceptor {
    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
        ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
      ServerCall.Listener<Q> service = next.startCall(call, headers);
      TAKEN.add(new WeakReference<>(service));
      return new SimpleForwardingServerCallListener<>(service) {
        @Override
        public void onMessage(Q message) {
          TAKEN.add(new WeakReference<>(message));
          super.onMessage(message);
        }

        @Override
        public void onCancel() {
          super.onCancel();
          CANCELLED.release();
        }
      };
    }
  }
}
