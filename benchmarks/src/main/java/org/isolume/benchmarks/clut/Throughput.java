package org.isolume.benchmarks.clut;

import com.sun.jna.Memory;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.isolume.core.clut.CompiledTransform;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.testing.LittleCms;

/**
 * Times the engine and Little CMS's default transform in a JVM of their own, by the CPU time of one
 * thread. The two take turns, so that a change in the machine's load falls on both. Prints
 * "name=figure" lines.
 */
public final class Throughput {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
  private static final int ROUNDS = 5;

  /** Little CMS keeps nothing from frame to frame, so a part of one is enough. */
  private static final int PEER_PIXELS = 1 << 20;

  private static final int CHECKED_EVERY = 101;

  private Throughput() {}

  /** Takes the folder of profiles and pictures; with a workload and bits, times the first frame. */
  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[0]);
    if (args.length > 1) {
      firstFrame(folder, Workload.valueOf(args[1]), Integer.parseInt(args[2]));
      return;
    }
    CompiledTransform first =
        Workload.compile(Workload.pipeline(Workload.LINK.profiles(folder), 8), 8);
    byte[] pixels = Frames.noise(8);
    for (int i = 0; i < 2; i++) {
      first.applyOnThisThread(Frames.TILE, ByteBuffer.wrap(pixels), pixels);
    }
    awaitVectors();
    Loopback.print("vectors", CompiledTransform.usesVectors() ? 1 : 0);
    for (int bits : new int[] {8, 16}) {
      byte[] picture = Files.readAllBytes(Frames.path(folder, bits));
      byte[] noise = Frames.noise(bits);
      for (Workload workload : Workload.values()) {
        compare(workload.key + bits, workload.profiles(folder), bits, picture);
        compare(workload.key + bits + "Noise", workload.profiles(folder), bits, noise);
      }
    }
  }

  /** Waits for the engine's warm-up, which some ten megapixels of work set off. */
  static void awaitVectors() {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
    while (ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
        && !CompiledTransform.usesVectors()
        && System.nanoTime() < deadline) {
      LockSupport.parkNanos(10_000_000);
    }
  }

  /** By the clock, from reading the profiles to the last pixel. */
  private static void firstFrame(Path folder, Workload workload, int bits) throws IOException {
    byte[][] profiles = workload.profiles(folder);
    byte[] in = Files.readAllBytes(Frames.path(folder, bits));
    byte[] out = new byte[in.length];
    long start = System.nanoTime();
    Workload.compile(Workload.pipeline(profiles, bits), bits)
        .applyOnThisThread(Frames.TILE, ByteBuffer.wrap(in), out);
    Loopback.print(workload.key + bits + "FirstMilliseconds", (System.nanoTime() - start) / 1e6);
    Memory nativeIn = copy(in);
    Memory nativeOut = copy(in);
    peer(profiles, bits).close();
    start = System.nanoTime();
    try (LittleCms peer = peer(profiles, bits)) {
      peer.apply(nativeIn, nativeOut, Frames.TILE.pixels());
    }
    Loopback.print(
        workload.key + bits + "LittleCmsFirstMilliseconds", (System.nanoTime() - start) / 1e6);
  }

  private static void compare(String name, byte[][] profiles, int bits, byte[] in) {
    Pipeline pipeline = Workload.pipeline(profiles, bits);
    CompiledTransform transform = Workload.compile(pipeline, bits);
    byte[] out = new byte[in.length];
    Runnable frame = () -> transform.applyOnThisThread(Frames.TILE, ByteBuffer.wrap(in), out);
    Loopback.print(name + "Unseen", rate(frame, Frames.TILE.pixels()));
    double[] ours = new double[ROUNDS];
    double[] theirs = new double[ROUNDS];
    try (LittleCms peer = peer(profiles, bits);
        Memory nativeIn = copy(in);
        Memory nativeOut = copy(in)) {
      for (int round = 0; round < ROUNDS; round++) {
        long offset = (long) (round % 4) * PEER_PIXELS * 3 * bits / 8;
        Memory part = (Memory) nativeIn.share(offset, in.length - offset);
        ours[round] = rate(frame, Frames.TILE.pixels());
        theirs[round] = rate(() -> peer.apply(part, nativeOut, PEER_PIXELS), PEER_PIXELS);
      }
    }
    Arrays.sort(ours);
    Arrays.sort(theirs);
    Loopback.print(name, ours[ROUNDS / 2]);
    Loopback.print(name + "LittleCms", theirs[ROUNDS / 2]);
    Loopback.print(name + "WorstLevels", worstError(pipeline, bits, in, out));
  }

  /** Against the reference evaluator, over a sample of the frame. */
  private static double worstError(Pipeline pipeline, int bits, byte[] in, byte[] out) {
    double max = (1 << bits) - 1;
    double worst = 0;
    double[] color = new double[3];
    for (int pixel = 0; pixel < Frames.TILE.pixels(); pixel += CHECKED_EVERY) {
      for (int c = 0; c < 3; c++) {
        color[c] = sample(in, 3 * pixel + c, bits) / max;
      }
      pipeline.applyInPlace(color, 1);
      for (int c = 0; c < 3; c++) {
        double wanted = Math.floor(Curve.clamp(color[c]) * max + 0.5);
        worst = Math.max(worst, Math.abs(wanted - sample(out, 3 * pixel + c, bits)));
      }
    }
    return worst;
  }

  private static int sample(byte[] bytes, int index, int bits) {
    return bits == 8
        ? bytes[index] & 0xFF
        : (bytes[2 * index + 1] & 0xFF) << 8 | (bytes[2 * index] & 0xFF);
  }

  private static double rate(Runnable work, int pixels) {
    long start = THREADS.getCurrentThreadCpuTime();
    work.run();
    return 1e3 * pixels / (THREADS.getCurrentThreadCpuTime() - start);
  }

  private static LittleCms peer(byte[][] profiles, int bits) {
    int type = bits == 8 ? LittleCms.RGB_8 : LittleCms.RGB_16;
    return new LittleCms(type, type, LittleCms.DEFAULT, profiles);
  }

  private static Memory copy(byte[] bytes) {
    Memory memory = new Memory(bytes.length);
    memory.write(0, bytes, 0, bytes.length);
    return memory;
  }
}
