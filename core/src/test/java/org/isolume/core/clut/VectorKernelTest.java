package org.isolume.core.clut;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.steps.Steps;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.testing.Programs;
import org.isolume.testing.SampleLinks;
import org.junit.jupiter.api.Test;

/** The other tests hold the scalar steps to the reference; this one holds the vectors to them. */
class VectorKernelTest {
  @Test
  void vectorsGiveTheSameBitsAsScalarsAtEveryWidth() {
    // NEON, AVX2 and AVX-512, as far as this processor goes.
    for (int bytes : new int[] {16, 32, 64}) {
      Programs.Result result =
          Programs.run(
              Path.of(System.getProperty("java.home"), "bin", "java"),
              "--add-modules=jdk.incubator.vector",
              "-XX:MaxVectorSize=" + bytes,
              "-XX:+UseSerialGC",
              "-XX:TieredStopAtLevel=1",
              "-cp",
              System.getProperty("java.class.path"),
              Comparison.class.getName());
      assertThat(result.out()).as(result.err()).contains("VectorSteps agree");
    }
  }

  /** Runs in a JVM of its own, because a JVM has one width of vector. */
  static final class Comparison {
    private Comparison() {}

    public static void main(String[] args) throws ReflectiveOperationException {
      Steps vectors =
          Class.forName("org.isolume.core.clut.internal.vector.VectorSteps")
              .asSubclass(Steps.class)
              .getDeclaredConstructor()
              .newInstance();
      Random random = new Random(1);
      for (int kind = 0; kind < 16; kind++) {
        PixelLayout layout =
            new PixelLayout(kind % 2 * 2 + 1, (kind & 2) > 0, (kind & 4) > 0 ? 16 : 8, kind > 7);
        PixelBlock[] blocks = {new PixelBlock(), new PixelBlock()};
        random.nextBytes(blocks[0].source);
        byte[] original = Arrays.copyOf(blocks[0].source, PixelBlock.PIXELS * layout.pixelBytes());
        System.arraycopy(original, 0, blocks[1].source, 0, original.length);
        Steps.SCALAR.split(layout.packing()).run(blocks[0]);
        vectors.split(layout.packing()).run(blocks[1]);
        require(Arrays.deepEquals(blocks[0].in, blocks[1].in), layout);
        System.arraycopy(blocks[0].in, 0, blocks[1].out, 0, 4);
        vectors.merge(layout.packing()).run(blocks[1]);
        require(Arrays.equals(original, Arrays.copyOf(blocks[1].target, original.length)), layout);
        copyPartOfAFrame(vectors, layout, random);
      }
      for (byte[] link :
          List.of(
              SampleLinks.deviceLink(33), SampleLinks.deviceLink(5), SampleLinks.steepLink(9))) {
        Pipeline pipeline = IccProfile.read(link, "link").link();
        for (Conversion conversion : List.of(Pixels.rgb(8, 8), Pixels.rgb(16, 10))) {
          byte[] in = Pixels.noise(conversion.input(), 1000);
          require(
              Arrays.equals(
                  Pixels.apply(pipeline, conversion, in, vectors),
                  Pixels.apply(pipeline, conversion, in, Steps.SCALAR)),
              conversion);
        }
      }
      IccProfile display = SamplePairs.display(IdealPanel.GAMMA_2_2, 4);
      List<Pipeline> pairs =
          new ArrayList<>(List.of(display.connect(display), SamplePairs.srgb().connect(display)));

      pairs.addAll(Stream.generate(() -> SamplePairs.random(random)).limit(8).toList());
      for (Pipeline pair : pairs) {
        Conversion conversion = Pixels.rgb(12, 16);
        byte[] in = Pixels.noise(conversion.input(), 1000);
        require(
            Arrays.equals(
                Pixels.apply(pair, conversion, in, vectors),
                Pixels.apply(pair, conversion, in, Steps.SCALAR)),
            pair);
      }
      compareLookUps(vectors, random);
      System.out.println(vectors.getClass().getSimpleName() + " agree");
    }

    /** Vectors write past their blocks, but never past the pixels that they were given. */
    private static void copyPartOfAFrame(Steps vectors, PixelLayout layout, Random random) {
      Tile tile = new Tile(0, 0, 3000, 1);
      int length = tile.pixels() * layout.pixelBytes();
      byte[] in = new byte[1 + length];
      random.nextBytes(in);
      byte[] pixels = Arrays.copyOfRange(in, 1, in.length);
      Conversion same = new Conversion(layout, layout, false);
      Step copy =
          Step.inTurn(
              List.of(
                  vectors.split(layout.packing()),
                  block -> {
                    for (int c = 0; c < layout.channels(); c++) {
                      System.arraycopy(block.in[c], 0, block.out[c], 0, PixelBlock.PIXELS);
                    }
                  },
                  vectors.merge(layout.packing())));
      byte[] out = new byte[length];
      FrameJob job = new FrameJob(same, tile, ByteBuffer.wrap(in, 1, length), out);
      job.run(copy, 2 * PixelBlock.PIXELS + 1, tile.pixels());
      job.run(copy, 0, 2 * PixelBlock.PIXELS + 1);
      require(Arrays.equals(out, pixels), layout);
      for (ByteBuffer source :
          List.of(ByteBuffer.wrap(out), ByteBuffer.wrap(out).asReadOnlyBuffer())) {
        new FrameJob(same, tile, source, out).run(copy, 0, tile.pixels());
        require(Arrays.equals(out, pixels), layout + " in place");
      }
    }

    private static void compareLookUps(Steps vectors, Random random) {
      PixelBlock[] blocks = {new PixelBlock(), new PixelBlock()};
      random.nextBytes(blocks[0].source);
      System.arraycopy(blocks[0].source, 0, blocks[1].source, 0, blocks[0].source.length);
      for (PixelBlock block : blocks) {
        // Few blues, so that about half of the pixels are found.
        for (int i = 0; i < PixelBlock.PIXELS; i++) {
          block.source[3 * i + 2] &= 1;
        }
        block.entries = new Random(1).ints(64, 0, 1 << 25).toArray();
        block.count = PixelBlock.PIXELS - 3;
      }
      Steps.SCALAR.lookUpRgb().run(blocks[0]);
      vectors.lookUpRgb().run(blocks[1]);
      int misses = blocks[0].missCount;
      int length = 3 * PixelBlock.PIXELS;
      require(misses == blocks[1].missCount && misses > 100 && misses < 400, "the misses");
      Arrays.sort(blocks[1].missed, 0, misses);
      require(Arrays.equals(blocks[0].missed, 0, misses, blocks[1].missed, 0, misses), "misses");
      require(Arrays.equals(blocks[0].target, 0, length, blocks[1].target, 0, length), "answers");
    }

    private static void require(boolean same, Object what) {
      if (!same) {
        throw new AssertionError("They differ on " + what);
      }
    }
  }
}
