package org.isolume.core.clut;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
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
          Class.forName("org.isolume.core.clut.VectorSteps")
              .asSubclass(Steps.class)
              .getDeclaredConstructor()
              .newInstance();
      Random random = new Random(1);
      for (int kind = 0; kind < 16; kind++) {
        PixelLayout layout =
            new PixelLayout(kind % 2 * 2 + 1, (kind & 2) > 0, (kind & 4) > 0 ? 16 : 8, kind > 7);
        PixelBlock[] blocks = {new PixelBlock(), new PixelBlock()};
        random.nextBytes(blocks[0].bytes);
        byte[] original = Arrays.copyOf(blocks[0].bytes, PixelBlock.PIXELS * layout.pixelBytes());
        System.arraycopy(original, 0, blocks[1].bytes, 0, original.length);
        Steps.SCALAR.split(layout).run(blocks[0]);
        vectors.split(layout).run(blocks[1]);
        require(Arrays.deepEquals(blocks[0].in, blocks[1].in), layout);
        System.arraycopy(blocks[0].in, 0, blocks[1].out, 0, 4);
        Arrays.fill(blocks[1].bytes, (byte) 0);
        vectors.merge(layout).run(blocks[1]);
        require(Arrays.equals(original, Arrays.copyOf(blocks[1].bytes, original.length)), layout);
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
      List<Pipeline> pairs = new ArrayList<>(List.of(display.connect(display)));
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

    private static void compareLookUps(Steps vectors, Random random) {
      PixelBlock[] blocks = {new PixelBlock(), new PixelBlock()};
      random.nextBytes(blocks[0].unknown);
      System.arraycopy(blocks[0].unknown, 0, blocks[1].unknown, 0, blocks[0].unknown.length);
      for (PixelBlock block : blocks) {
        // Few blues, so that about half of the pixels are found.
        for (int i = 0; i < PixelBlock.PIXELS; i++) {
          block.unknown[3 * i + 2] &= 1;
        }
        block.entries = new Random(1).ints(64, 0, 1 << 25).toArray();
        block.count = PixelBlock.PIXELS - 3;
      }
      Steps.SCALAR.lookUpRgb().run(blocks[0]);
      vectors.lookUpRgb().run(blocks[1]);
      int misses = blocks[0].missCount;
      int length = 3 * PixelBlock.PIXELS;
      require(misses == blocks[1].missCount && misses > 100 && misses < 400, "the misses");
      require(Arrays.equals(blocks[0].missed, 0, misses, blocks[1].missed, 0, misses), "misses");
      require(Arrays.equals(blocks[0].bytes, 0, length, blocks[1].bytes, 0, length), "answers");
    }

    private static void require(boolean same, Object what) {
      if (!same) {
        throw new AssertionError("They differ on " + what);
      }
    }
  }
}
