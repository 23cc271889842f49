package org.isolume.core.clut;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.steps.Steps;
import org.isolume.core.color.Matrix3;
import org.isolume.core.pipeline.Affine;
import org.isolume.core.pipeline.ColorTable;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.ParametricCurve;
import org.isolume.core.pipeline.Pipeline;
import org.jspecify.annotations.Nullable;

/**
 * Says when the vector steps are worth using. Until the JIT has compiled them they are hundreds of
 * times slower than the scalar ones, so a background thread runs them until they win a race.
 */
final class WarmUp {
  /** A process with less work than this would end before it gained. */
  private static final long WORTHWHILE_PIXELS = 1 << 23;

  private static final long TIMEOUT_NANOS = TimeUnit.MINUTES.toNanos(2);
  private static final int WINS_IN_A_ROW = 20;

  /** Until the scalar steps are compiled too, a win says nothing. */
  private static final int FEWEST_ROUNDS = 1000;

  private static final AtomicLong PIXELS = new AtomicLong();

  private static volatile @Nullable Steps winner;

  private WarmUp() {}

  /** Null until they have won. */
  static @Nullable Steps vectors() {
    return winner;
  }

  /** Counts pixels that took the scalar steps, and starts the race when they add up. */
  static void count(int pixels) {
    long before = PIXELS.getAndAdd(pixels);
    if (before < WORTHWHILE_PIXELS && before + pixels >= WORTHWHILE_PIXELS) {
      Thread thread = new Thread(WarmUp::race, "isolume-vector-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private static void race() {
    Steps vectors = Steps.best();
    if (vectors.equals(Steps.SCALAR)) {
      return;
    }
    PixelBlock block = new PixelBlock();
    block.count = PixelBlock.PIXELS;
    block.entries = new int[1];
    // With one entry of zero, the cache knows the black pixels at the start, and none of the rest.
    new Random(1).nextBytes(block.source);
    Arrays.fill(block.source, 0, 3 * PixelBlock.PIXELS - 24, (byte) 0);
    long deadline = System.nanoTime() + TIMEOUT_NANOS;
    for (Function<Steps, Step> sample : samples()) {
      Step scalar = sample.apply(Steps.SCALAR);
      Step vector = sample.apply(vectors);
      for (int round = 0, wins = 0; round < FEWEST_ROUNDS || wins < WINS_IN_A_ROW; round++) {
        if (System.nanoTime() - deadline > 0) {
          return;
        }
        wins = nanos(vector, block) < nanos(scalar, block) ? wins + 1 : 0;
      }
    }
    winner = vectors;
  }

  /** Between them these take every branch, so that no later transform forces a new compilation. */
  private static List<Function<Steps, Step>> samples() {
    Curves bent = Curves.all(x -> x * x * (3 - 2 * x));
    float[] nodes = new float[24];
    nodes[23] = 1;
    ColorTable table = new ColorTable(new int[] {2, 2, 2}, nodes, true);
    Affine matrix = new Affine(Matrix3.IDENTITY);
    Pipeline link = Pipeline.of(bent, table, bent);
    Pipeline pair =
        Pipeline.of(
            matrix,
            table,
            Curves.all(ParametricCurve.ofGamma(4)),
            matrix,
            Curves.all(ParametricCurve.ofGamma(0.25)),
            table,
            bent);
    return List.of(
        sample(link, PixelLayout.rgb(8)),
        sample(link, PixelLayout.rgb(16)),
        sample(link, new PixelLayout(3, true, 16, false)),
        sample(pair, PixelLayout.rgb(8)),
        Steps::lookUpRgb);
  }

  private static Function<Steps, Step> sample(Pipeline pipeline, PixelLayout layout) {
    return FrameKernel.of(pipeline, new Conversion(layout, layout, false)).step();
  }

  private static long nanos(Step step, PixelBlock block) {

    block.missCount = 0;
    long start = System.nanoTime();
    step.run(block);
    return System.nanoTime() - start;
  }
}
