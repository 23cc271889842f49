package org.isolume.benchmarks.clut;

import com.google.protobuf.ByteString;
import io.grpc.ManagedChannel;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.isolume.rpc.Channels;
import org.isolume.rpc.ClutClient;
import org.isolume.services.clut.ClutService;
import org.isolume.services.common.ServiceHost;
import org.isolume.testing.SampleLinks;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.ApplyResponse;
import org.isolume.v1.PixelChannels;
import org.isolume.v1.PixelFormat;
import org.isolume.v1.RegisterTransformRequest;

/** The service over loopback gRPC, with both ends in one process. Prints "name=figure" lines. */
public final class Loopback {
  private static final ApplyRequest TILE = frame(PixelChannels.PIXEL_CHANNELS_RGB, 8, 512, 512);
  private static final int ROUNDS = 5;
  private static final int TILES_A_ROUND = 1500;
  private static final long SLOW_READ_NANOS = 3_000_000;
  private static final long PAUSE_NANOS = 2_000_000_000;

  private Loopback() {}

  /** With no argument it measures speeds; with a number, it streams so many gigabytes twice. */
  public static void main(String[] args) throws InterruptedException {
    RegisterTransformRequest link =
        RegisterTransformRequest.newBuilder()
            .setDeviceLink(ByteString.copyFrom(SampleLinks.deviceLink(33)))
            .build();
    RegisterTransformRequest grayCalibration =
        RegisterTransformRequest.newBuilder()
            .setCube(ByteString.copyFromUtf8("LUT_1D_SIZE 3\n0 0 0\n0.4 0.4 0.4\n1 1 1\n"))
            .build();
    ServiceHost.Options options = new ServiceHost.Options("clut", "127.0.0.1", 0, null, null);
    try (ServiceHost echoHost = ServiceHost.start(options, List.of(new Echo().bindService()));
        ServiceHost host = ServiceHost.start(options, List.of(new ClutService().bindService()))) {
      ManagedChannel toEcho = Channels.open("127.0.0.1:" + echoHost.port(), null, null);
      ManagedChannel toService = Channels.open("127.0.0.1:" + host.port(), null, null);
      try {
        ClutClient client = new ClutClient(toService, link);
        if (args.length == 0) {
          compareRates(new ClutClient(toEcho, link), client);
          timeFrames("gray16", new ClutClient(toService, grayCalibration));
          timeFrames("gray16ToRgb16", client);
        } else {
          streamLong(client, Double.parseDouble(args[0]));
        }
      } finally {
        toEcho.shutdownNow();
        toService.shutdownNow();
      }
    }
  }

  /** Alternates the two, so that a change in the machine's load falls on both. */
  private static void compareRates(ClutClient echo, ClutClient service)
      throws InterruptedException {
    rate(service, TILES_A_ROUND, reply -> {});
    Throughput.awaitVectors();
    for (int round = 0; round < ROUNDS; round++) {
      rate(service, TILES_A_ROUND, reply -> {});
      rate(echo, TILES_A_ROUND, reply -> {});
    }
    double[] echoed = new double[ROUNDS];
    double[] served = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      echoed[round] = rate(echo, TILES_A_ROUND, reply -> {});
      served[round] = rate(service, TILES_A_ROUND, reply -> {});
    }
    Arrays.sort(echoed);
    Arrays.sort(served);
    print("grpcEcho", echoed[ROUNDS / 2]);
    print("grpcRgb8", served[ROUNDS / 2]);
  }

  private static void timeFrames(String name, ClutClient client) {
    ApplyRequest gray = frame(PixelChannels.PIXEL_CHANNELS_GRAY, 16, 2560, 2048);
    int warmUp = 20;
    double[] milliseconds = new double[warmUp + 200];
    for (int i = 0; i < milliseconds.length; i++) {
      long start = System.nanoTime();
      client.apply(gray);
      milliseconds[i] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(milliseconds, warmUp, milliseconds.length);
    print(name + "MedianMilliseconds", milliseconds[warmUp + 99]);
    print(name + "P99Milliseconds", milliseconds[warmUp + 197]);
  }

  private static void streamLong(ClutClient client, double gigabytes) throws InterruptedException {
    int tiles = (int) Math.ceil(gigabytes * 1e9 / TILE.getPixels().size());
    print("grpcLongStream", rate(client, tiles, reply -> {}));
    AtomicLong read = new AtomicLong();
    Consumer<ApplyResponse> slowly =
        reply ->
            LockSupport.parkNanos(read.incrementAndGet() == 10 ? PAUSE_NANOS : SLOW_READ_NANOS);
    print("grpcSlowReader", rate(client, tiles, slowly));
    print("slowReaderGigabytes", read.get() * TILE.getPixels().size() / 1e9);
    print("heapLimitMegabytes", Runtime.getRuntime().maxMemory() / 0x1p20);
    ManagementFactory.getMemoryMXBean().gc();
    print(
        "heapAfterMegabytes",
        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 0x1p20);
  }

  /** Megapixels a second through one stream. */
  private static double rate(ClutClient client, int tiles, Consumer<ApplyResponse> reader)
      throws InterruptedException {
    long start = System.nanoTime();
    client.applyTiles(Collections.nCopies(tiles, TILE).iterator(), reader);
    return 1e3 * tiles * TILE.getWidth() * TILE.getHeight() / (System.nanoTime() - start);
  }

  static void print(String name, double figure) {
    System.out.println(name + "=" + figure);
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
}
