package org.isolume.benchmarks.clut;

import static org.isolume.benchmarks.clut.SlideTiles.SCREENFUL;
import static org.isolume.benchmarks.clut.SlideTiles.TILE;

import com.sun.jna.Memory;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
  private static final int WARM_UP_ROUNDS = 2;
  private static final int ROUNDS = 9;

  private static final int CHECKED_EVERY = 101;

  private Throughput() {}

  /** Takes the folder of profiles and tiles; with a workload and bits, times a new process. */
  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[0]);
    if (args.length > 1) {
      firstScreenful(folder, Workload.valueOf(args[1]), Integer.parseInt(args[2]));
      return;
    }
    apply(
        Workload.compile(Workload.pipeline(Workload.LINK.profiles(folder), 8), 8),
        SlideTiles.read(folder, 8));
    awaitVectors();
    Loopback.print("vectors", CompiledTransform.usesVectors() ? 1 : 0);
    for (int bits : new int[] {8, 16}) {
      List<byte[]> tiles = SlideTiles.read(folder, bits);
      for (Workload workload : Workload.values()) {
        compare(workload.key + bits, workload.profiles(folder), bits, tiles);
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
  private static void firstScreenful(Path folder, Workload workload, int bits) throws IOException {
    byte[][] profiles = workload.profiles(folder);
    List<byte[]> screenful = SlideTiles.read(folder, bits).subList(0, SCREENFUL);
    long start = System.nanoTime();
    apply(Workload.compile(Workload.pipeline(profiles, bits), bits), screenful);
    Loopback.print(workload.key + bits + "FirstMilliseconds", (System.nanoTime() - start) / 1e6);
    List<Memory> copies = screenful.stream().map(Throughput::copy).toList();
    peer(profiles, bits).close();
    start = System.nanoTime();
    try (LittleCms peer = peer(profiles, bits)) {
      apply(peer, copies);
    }
    Loopback.print(
        workload.key + bits + "LittleCmsFirstMilliseconds", (System.nanoTime() - start) / 1e6);
  }

  /** Prints the medians of rounds, in each of which new transforms see every tile once. */
  private static void compare(String name, byte[][] profiles, int bits, List<byte[]> tiles) {
    Pipeline pipeline = Workload.pipeline(profiles, bits);
    Map<String, List<Double>> figures = new LinkedHashMap<>();
    Map<String, List<byte[]>> loads = new LinkedHashMap<>();
    loads.put("Screenful", tiles.subList(0, SCREENFUL));
    if (bits == 8) {
      loads.put("Slide", tiles);
    }
    loads.put("Noise", SlideTiles.noise(bits));
    loads.forEach(
        (load, pixels) -> {
          List<Memory> copies = pixels.stream().map(Throughput::copy).toList();
          for (int round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
            round(pipeline, profiles, bits, pixels, copies)
                .forEach(
                    (key, value) ->
                        figures.computeIfAbsent(load + key, k -> new ArrayList<>()).add(value));
          }
          copies.forEach(Memory::close);
        });
    figures.forEach(
        (key, all) ->
            Loopback.print(
                name + key, all.stream().skip(WARM_UP_ROUNDS).sorted().toList().get(ROUNDS / 2)));
    CompiledTransform transform = Workload.compile(pipeline, bits);
    double worst = 0;
    for (byte[] tile : tiles) {
      worst = Math.max(worst, worstError(pipeline, bits, tile, apply(transform, List.of(tile))));
    }
    Loopback.print(name + "WorstLevels", worst);
  }

  private static Map<String, Double> round(
      Pipeline pipeline, byte[][] profiles, int bits, List<byte[]> tiles, List<Memory> copies) {
    int pixels = tiles.size() * TILE.pixels();
    long start = THREADS.getCurrentThreadCpuTime();
    CompiledTransform transform = Workload.compile(pipeline, bits);
    double compiling = (THREADS.getCurrentThreadCpuTime() - start) / 1e6;
    double ours = rate(() -> apply(transform, tiles), pixels);
    try (LittleCms peer = peer(profiles, bits)) {
      double theirs = rate(() -> apply(peer, copies), pixels);
      return Map.of(
          "", ours, "LittleCms", theirs, "Times", ours / theirs, "CompileMilliseconds", compiling);
    }
  }

  /** Gives the last tile's result. */
  private static byte[] apply(CompiledTransform transform, List<byte[]> tiles) {
    byte[] out = new byte[tiles.get(0).length];
    tiles.forEach(tile -> transform.applyOnThisThread(TILE, ByteBuffer.wrap(tile), out));
    return out;
  }

  private static void apply(LittleCms peer, List<Memory> tiles) {
    try (Memory out = new Memory(tiles.get(0).size())) {
      tiles.forEach(tile -> peer.apply(tile, out, TILE.pixels()));
    }
  }

  /** Against the reference evaluator, over a sample of a tile. */
  private static double worstError(Pipeline pipeline, int bits, byte[] in, byte[] out) {
    double max = (1 << bits) - 1;
    double worst = 0;
    double[] color = new double[3];
    for (int pixel = 0; pixel < TILE.pixels(); pixel += CHECKED_EVERY) {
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
