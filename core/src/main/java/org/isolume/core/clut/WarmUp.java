package org.isolume.core.clut;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.isolume.core.pipeline.ColorTable;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.Pipeline;

/**
 * Says when the vector steps are worth using. Until the JIT has compiled them they are hundreds of
 * times slower than the scalar ones, so a background thread runs them until they win a race.
 */
final class WarmUp {
  /** A process with less work than this would end before it gained. */
  private static final long WORTHWHILE_PIXELS = 1 << 23;

  private static final long TIMEOUT_NANOS = TimeUnit.MINUTES.toNanos(2);
  private static final int WINS_IN_A_ROW = 20;
  private static final AtomicLong PIXELS = new AtomicLong();

  private static volatile boolean won;

  private WarmUp() {}

  static boolean isOver() {
    return won;
  }

  /** Counts pixels that took the scalar steps, and starts the race when they add up. */
  static void count(int pixels, Steps vectors) {
    long before = PIXELS.getAndAdd(pixels);
    if (before < WORTHWHILE_PIXELS && before + pixels >= WORTHWHILE_PIXELS) {
      Thread thread = new Thread(() -> race(vectors), "isolume-vector-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private static void race(Steps vectors) {
    List<Step> slow = new ArrayList<>();
    List<Step> fast = new ArrayList<>();
    // Between them these take every branch, so that no later transform forces a new compilation.
    for (int bits : new int[] {8, 16}) {
      PixelLayout rgb = PixelLayout.rgb(bits);
      Curves bent = Curves.all(x -> x * x * (3 - 2 * x));
      float[] nodes = new float[24];
      nodes[23] = 1;
      Pipeline sample = Pipeline.of(bent, new ColorTable(new int[] {2, 2, 2}, nodes, true), bent);
      Kernel kernel = FrameKernel.of(sample, new Conversion(rgb, rgb, false));
      slow.add(kernel.step().apply(Steps.SCALAR));
      fast.add(kernel.step().apply(vectors));
    }
    Step scalar = Step.inTurn(slow);
    Step vector = Step.inTurn(fast);
    PixelBlock block = new PixelBlock();
    byte[] noise = new byte[block.bytes.length];
    new Random(1).nextBytes(noise);
    long start = System.nanoTime();
    int wins = 0;
    while (wins < WINS_IN_A_ROW && System.nanoTime() - start < TIMEOUT_NANOS) {
      wins = nanos(vector, block, noise) < nanos(scalar, block, noise) ? wins + 1 : 0;
    }
    won = wins == WINS_IN_A_ROW;
  }

  private static long nanos(Step step, PixelBlock block, byte[] noise) {
    System.arraycopy(noise, 0, block.bytes, 0, noise.length);
    long start = System.nanoTime();
    step.run(block);
    return System.nanoTime() - start;
  }
}
