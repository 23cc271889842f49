package org.isolume.benchmarks.clut;

import com.google.protobuf.ByteString;
import io.grpc.ManagedChannel;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.StreamObserver;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.isolume.rpc.Channels;
import org.isolume.rpc.ClutClient;
import org.isolume.services.clut.ClutService;
import org.isolume.services.common.Calls;
import org.isolume.services.common.ServiceHost;
import org.isolume.testing.SampleLinks;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.ApplyResponse;
import org.isolume.v1.ClutGrpc;
import org.isolume.v1.PixelChannels;
import org.isolume.v1.PixelFormat;
import org.isolume.v1.RegisterTransformRequest;
import org.isolume.v1.RegisterTransformResponse;

/**
 * The service over loopback gRPC, with both ends in one process. Prints a name and a figure a line.
 */
public final class Loopback {
  private Loopback() {}

  /** Takes the gigabytes to stream. */
  public static void main(String[] args) throws InterruptedException {
    RegisterTransformRequest link =
        RegisterTransformRequest.newBuilder()
            .setDeviceLink(ByteString.copyFrom(SampleLinks.deviceLink(33)))
            .build();
    ApplyRequest tile = frame(PixelChannels.PIXEL_CHANNELS_RGB, 8, 500, 500);
    int tiles = (int) (Double.parseDouble(args[0]) * 1e9 / tile.getPixels().size());
    for (boolean echo : new boolean[] {true, false}) {
      try (ServiceHost host =
          ServiceHost.start(
              new ServiceHost.Options("clut", "127.0.0.1", 0, null, null),
              List.of(echo ? echo() : new ClutService().bindService()))) {
        ManagedChannel channel = Channels.open("127.0.0.1:" + host.port(), null, null);
        ClutClient client = new ClutClient(channel, link);
        client.applyTiles(Collections.nCopies(800, tile).iterator(), reply -> {});
        int count = echo ? Math.min(tiles, 2000) : tiles;
        long start = System.nanoTime();
        client.applyTiles(Collections.nCopies(count, tile).iterator(), reply -> {});
        System.out.println(
            (echo ? "grpcEcho " : "grpcRgb8 ") + count * 0.25e9 / (System.nanoTime() - start));
        if (!echo) {
          client.applyTiles(
              Collections.nCopies(500, tile).iterator(),
              reply -> java.util.concurrent.locks.LockSupport.parkNanos(10_000_000));
          System.out.println("gray16P99Milliseconds " + percentile99(client));
        }
        channel.shutdownNow();
      }
    }
  }

  private static double percentile99(ClutClient client) {
    ApplyRequest gray = frame(PixelChannels.PIXEL_CHANNELS_GRAY, 16, 2560, 2048);
    double[] milliseconds = new double[120];
    for (int i = 0; i < milliseconds.length; i++) {
      long start = System.nanoTime();
      client.apply(gray);
      milliseconds[i] = (System.nanoTime() - start) / 1e6;
    }
    // The first twenty calls warm up.
    Arrays.sort(milliseconds, 20, 120);
    return milliseconds[118];
  }

  private static ApplyRequest frame(PixelChannels channels, int bits, int width, int height) {
    byte[] pixels = new byte[width * height * channels.getNumber() * bits / 8];
    new Random(1).nextBytes(pixels);
    return ApplyRequest.newBuilder()
        .setInput(PixelFormat.newBuilder().setChannels(channels).setBits(bits))
        .setWidth(width)
        .setHeight(height)
        .setPixels(ByteString.copyFrom(pixels))
        .build();
  }

  private static ServerServiceDefinition echo() {
    return new ClutGrpc.ClutImplBase() {
      @Override
      public void registerTransform(
          RegisterTransformRequest source, StreamObserver<RegisterTransformResponse> replies) {
        Calls.unary(replies, RegisterTransformResponse::getDefaultInstance);
      }

      @Override
      public StreamObserver<ApplyRequest> applyTiles(StreamObserver<ApplyResponse> replies) {
        return new StreamObserver<>() {
          @Override
          public void onNext(ApplyRequest tile) {
            replies.onNext(ApplyResponse.newBuilder().setPixels(tile.getPixels()).build());
          }

          @Override
          public void onError(Throwable cancelled) {}

          @Override
          public void onCompleted() {
            replies.onCompleted();
          }
        };
      }
    }.bindService();
  }
}
