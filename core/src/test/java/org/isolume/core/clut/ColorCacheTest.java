package org.isolume.core.clut;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.steps.ScalarSteps;
import org.isolume.core.clut.internal.steps.Steps;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.testing.SampleLinks;
import org.junit.jupiter.api.Test;

class ColorCacheTest {
  private static final Pipeline LINK = IccProfile.read(SampleLinks.steepLink(9), "link").link();

  @Test
  void theCacheChangesNoPixelWhetherItIsEmptyOrFull() {
    for (boolean alpha : new boolean[] {false, true}) {
      PixelLayout layout = new PixelLayout(3, alpha, 8, false);
      Conversion conversion = new Conversion(layout, layout, false);
      CompiledTransform transform = new CompiledTransform(LINK, conversion);
      Tile tile = new Tile(0, 0, 1001, 601);
      Random random = new Random(1);
      // Few colours, among them those without blue and those that share a place; then noise.
      for (int mask : new int[] {0xC7, 0xC7, 0xFF, 0xFF, 0x07}) {
        byte[] in = new byte[tile.pixels() * layout.pixelBytes()];
        random.nextBytes(in);
        for (int i = 0; i < in.length; i++) {
          in[i] &= (byte) mask;
        }
        byte[] wanted = Pixels.apply(LINK, conversion, in, Steps.SCALAR);
        transform.apply(tile, ByteBuffer.wrap(in), in);
        assertThat(Arrays.mismatch(in, wanted)).as("mask %x", mask).isNegative();
      }
    }
  }

  @Test
  void aColourThatHasBeenMetDoesNotGoThroughTheKernelAgain() {
    Conversion conversion = Pixels.rgb(8, 8);
    Tile tile = new Tile(0, 0, 512, 512);
    byte[] in = new byte[3 * tile.pixels()];
    Random random = new Random(1);
    for (int i = 0; i < in.length; i++) {
      in[i] = (byte) (100 + random.nextInt(16));
    }
    ColorCache cache = new ColorCache(conversion.input());
    int[] pixels = {0};
    new FrameJob(conversion, tile, ByteBuffer.wrap(in), new byte[in.length])
        .runCached(cache, Steps.SCALAR, block -> pixels[0] += block.count, 0, tile.pixels());
    assertThat(pixels[0]).isBetween(16 * 16 * 16, 6000);
  }

  @Test
  void noiseGoesPastTheCacheBesideVectorsAndComesOutTheSame() {
    Conversion conversion = Pixels.rgb(8, 8);
    Tile tile = new Tile(0, 0, 512, 512);
    byte[] in = new byte[3 * tile.pixels()];
    new Random(1).nextBytes(in);
    byte[] out = new byte[in.length];
    ColorCache cache = new ColorCache(conversion.input());
    Step kernel = FrameKernel.of(LINK, conversion).step().apply(Steps.SCALAR);
    int[] pixels = {0};
    Step counted = Step.inTurn(List.of(kernel, block -> pixels[0] += block.count));
    for (int frame = 0; frame < 2; frame++) {
      // Any steps but the shared scalar ones count as vectors.
      new FrameJob(conversion, tile, ByteBuffer.wrap(in), out)
          .runCached(cache, new ScalarSteps(), counted, 0, tile.pixels());
    }
    assertThat(pixels[0]).isGreaterThan(19 * tile.pixels() / 10);
    assertThat(Arrays.mismatch(out, Pixels.apply(LINK, conversion, in, Steps.SCALAR))).isNegative();
  }

  @Test
  void anEmptyCacheKnowsNoColour() {
    Conversion conversion = Pixels.rgb(8, 8);
    Tile tile = new Tile(0, 0, 512, 256);
    byte[] in = new byte[3 * tile.pixels()];
    for (int i = 0; i < in.length; i++) {
      // Blue 1 first: every colour whose tag an empty entry might have.
      in[i] = (byte) (((i / 3) ^ 0x1_0000) >> (i % 3 * 8));
    }
    assertThat(
            Arrays.mismatch(
                Pixels.apply(LINK, conversion, in),
                Pixels.apply(LINK, conversion, in, Steps.SCALAR)))
        .isNegative();
  }

  @Test
  void theCacheCountsAsMemoryBeforeItIsFilled() {
    assertThat(new CompiledTransform(LINK, Pixels.rgb(8, 8)).bytes())
        .isGreaterThan(ColorCache.BYTES);
    assertThat(new CompiledTransform(LINK, Pixels.rgb(8, 10)).bytes()).isLessThan(ColorCache.BYTES);
  }
}
