package org.isolume.core.clut;

import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.plain.Grays;
import org.isolume.core.clut.internal.steps.Kernel;
import org.isolume.core.clut.internal.steps.Steps;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.Pipeline;
import org.jspecify.annotations.Nullable;

/** A pipeline made ready for one conversion. Any number of threads may use it at once. */
public final class CompiledTransform {
  private static final int CHUNK_PIXELS = 1 << 15;
  private static final int PARALLEL_PIXELS = 1 << 19;

  private final Conversion conversion;
  private final Form scalar;
  private final Kernel kernel;
  private final @Nullable ColorCache cache;
  private volatile @Nullable Form vector;

  /** The scalar or the vector form of the transform. */
  private interface Form {
    void run(FrameJob job, int from, int to);
  }

  public CompiledTransform(Pipeline pipeline, Conversion conversion) {
    this.conversion = conversion;
    PixelLayout input = conversion.input();
    PixelLayout output = conversion.output();
    if (pipeline.grayInput() && input.colors() == 3) {
      throw new BadInputException("The transform takes gray pixels, but these are RGB.");
    }
    if (output.colors() < outputColors(pipeline, input, output.bits())) {
      throw new BadInputException(
          "The transform gives these pixels colour, so the output must be RGB.");
    }
    kernel = FrameKernel.of(pipeline, conversion);
    cache =
        ColorCache.suits(conversion) && !Grays.keepsChannelsApart(pipeline)
            ? new ColorCache(pipeline, input)
            : null;
    scalar = form(Steps.SCALAR);
  }

  /** Whether transforms now run on the Vector API, which a process turns to once it is busy. */
  public static boolean usesVectors() {
    return WarmUp.vectors() != null;
  }

  /** 1 if the output's three channels are always within half a level of each other, otherwise 3. */
  public static int outputColors(Pipeline pipeline, PixelLayout input, int outputBits) {
    if (pipeline.grayOutput() || input.colors() == 3) {
      return pipeline.grayOutput() ? 1 : 3;
    }
    double half = 0.5 / PixelLayout.gray(outputBits).maxLevel();
    for (int level = 0; level <= input.maxLevel(); level++) {
      double[] rgb = pipeline.apply(level / (double) input.maxLevel());
      for (int c = 0; c < 3; c++) {
        if (Math.abs(Curve.clamp(rgb[c]) - Curve.clamp(rgb[(c + 1) % 3])) > half) {
          return 3;
        }
      }
    }
    return 1;
  }

  public Conversion conversion() {
    return conversion;
  }

  /** The memory that the tables hold, with any that is only taken once many pixels have come. */
  public long bytes() {
    return kernel.bytes() + (cache == null ? 0 : ColorCache.BYTES);
  }

  /** Transforms the buffer's remaining bytes into the target, on all cores if they are many. */
  public void apply(Tile tile, ByteBuffer source, byte[] target) {
    if (tile.pixels() < PARALLEL_PIXELS) {
      applyOnThisThread(tile, source, target);
      return;
    }
    FrameJob job = job(tile, source, target);
    Form form = form(tile);
    IntStream.rangeClosed(0, (tile.pixels() - 1) / CHUNK_PIXELS)
        .parallel()
        .map(chunk -> chunk * CHUNK_PIXELS)
        .forEach(from -> form.run(job, from, Math.min(tile.pixels(), from + CHUNK_PIXELS)));
  }

  /** For callers that spread the work themselves. */
  public void applyOnThisThread(Tile tile, ByteBuffer source, byte[] target) {
    FrameJob job = job(tile, source, target);
    form(tile).run(job, 0, tile.pixels());
  }

  /** Refuses input of a length that does not fit the tile. */
  public void requireLength(Tile tile, int bytes) {
    int needed = tile.pixels() * conversion.input().pixelBytes();
    if (bytes != needed) {
      throw new BadInputException(
          Text.format(
              "%d by %d pixels in this format take %d bytes, but %d came.",
              tile.width(), tile.height(), needed, bytes));
    }
  }

  private FrameJob job(Tile tile, ByteBuffer source, byte[] target) {
    requireLength(tile, source.remaining());
    Objects.checkFromIndexSize(0, tile.pixels() * conversion.output().pixelBytes(), target.length);
    return new FrameJob(conversion, tile, source, target);
  }

  private Form form(Steps steps) {
    Step step = kernel.step().apply(steps);
    ColorCache colors = cache;
    if (colors == null) {
      return (job, from, to) -> job.run(step, from, to);
    }
    return (job, from, to) -> job.runCached(colors, steps, step, from, to);
  }

  private Form form(Tile tile) {
    Steps vectors = WarmUp.vectors();
    if (vectors == null) {
      WarmUp.count(tile.pixels());
      return scalar;
    }
    Form made = vector;
    if (made == null) {
      made = form(vectors);
      vector = made;
    }
    return made;
  }
}
