package org.isolume.services.clut;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import io.grpc.ManagedChannel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.isolume.rpc.Channels;
import org.isolume.rpc.ClutClient;
import org.isolume.services.common.ServiceHost;
import org.isolume.testing.SampleLinks;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.ApplyResponse;
import org.isolume.v1.PixelChannels;
import org.isolume.v1.PixelFormat;
import org.isolume.v1.RegisterTransformRequest;
import org.junit.jupiter.api.AfterEach;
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

  /** With no cache, it is always a replica that lacks the transform. */
  private final ServiceHost host =
      ServiceHost.start(
          new ServiceHost.Options("clut", "127.0.0.1", 0, null, null),
          List.of(new ClutService(0).bindService()));

  private final ManagedChannel channel = Channels.open("127.0.0.1:" + host.port(), null, null);
  private final ClutClient client =
      new ClutClient(
          channel,
          RegisterTransformRequest.newBuilder()
              .setCube(ByteString.copyFrom(SampleLinks.cube(3)))
              .build());

  @AfterEach
  void stop() {
    channel.shutdownNow();
    host.close();
  }

  @Test
  void theClientRecoversFromAReplicaThatLacksTheTransform() throws InterruptedException {
    ApplyResponse reply = client.apply(RED);
    assertThat(reply.getPixels().byteAt(0)).isEqualTo((byte) 204);
    List<ApplyResponse> replies = new ArrayList<>();
    client.applyTiles(Collections.nCopies(50, RED).iterator(), replies::add);
    assertThat(replies).hasSize(50).containsOnly(reply);
  }

  @Test
  void badFramesAndAbandonedStreamsLeaveTheServiceWorking() {
    assertThatThrownBy(() -> client.apply(RED.toBuilder().setWidth(2).build()))
        .hasMessageContainingAll("INVALID_ARGUMENT", "6 bytes");
    assertThatThrownBy(
            () ->
                client.applyTiles(
                    List.of(RED.toBuilder().setWidth(1 << 30).build()).iterator(), reply -> {}))
        .hasMessageContaining("RESOURCE_EXHAUSTED");
    assertThatThrownBy(
            () ->
                client.applyTiles(
                    Collections.nCopies(50, RED).iterator(),
                    reply -> {
                      throw new IllegalStateException("enough");
                    }))
        .hasMessage("enough");
    assertThat(client.apply(RED).getPixels().size()).isEqualTo(3);
  }
}
