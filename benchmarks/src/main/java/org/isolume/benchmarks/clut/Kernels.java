package org.isolume.benchmarks.clut;

import com.sun.jna.Memory;
import java.awt.color.ICC_Profile;
import java.awt.image.BufferedImage;
import java.awt.image.ColorConvertOp;
import java.awt.image.WritableRaster;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.isolume.core.clut.CompiledTransform;
import org.isolume.core.clut.Conversion;
import org.isolume.core.clut.PixelLayout;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.testing.LittleCms;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One operation transforms one frame of a megapixel. */
@State(Scope.Thread)
public class Kernels {
  /** The implementation under test. */
  public enum Engine {
    ISOLUME,
    ISOLUME_ALL_CORES,
    LITTLE_CMS,
    COLOR_CONVERT_OP,
    MEMORY_COPY
  }

  @Param("ISOLUME")
  public Engine engine = Engine.ISOLUME;

  @Param("LINK")
  public Workload workload = Workload.LINK;

  @Param("8")
  public int bits;

  private Runnable operation = () -> {};

  @Setup
  public void prepare() {
    byte[] in = workload.pixels(bits);
    byte[] out = new byte[in.length];
    operation =
        switch (engine) {
          case ISOLUME, ISOLUME_ALL_CORES -> isolume(in, out);
          case LITTLE_CMS -> littleCms(in);
          case COLOR_CONVERT_OP -> colorConvertOp(in);
          case MEMORY_COPY -> () -> System.arraycopy(in, 0, out, 0, in.length);
        };
  }

  @Benchmark
  public void frame() {
    operation.run();
  }

  /** Waits for the engine's warm-up, which some ten megapixels of work set off. */
  static void awaitVectors() {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(20);
    while (ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
        && !CompiledTransform.usesVectors()
        && System.nanoTime() < deadline) {
      LockSupport.parkNanos(10_000_000);
    }
  }

  private Runnable isolume(byte[] in, byte[] out) {
    byte[][] profiles = workload.profiles();
    IccProfile first = IccProfile.read(profiles[0], "the first profile");
    Pipeline pipeline =
        profiles.length == 1
            ? first.link()
            : first.connect(IccProfile.read(profiles[1], "the second profile"));
    PixelLayout rgb = PixelLayout.rgb(bits);
    CompiledTransform transform = new CompiledTransform(pipeline, new Conversion(rgb, rgb, false));
    Runnable frame =
        engine == Engine.ISOLUME
            ? () -> transform.applyOnThisThread(Workload.FRAME, ByteBuffer.wrap(in), out)
            : () -> transform.apply(Workload.FRAME, ByteBuffer.wrap(in), out);
    for (int i = 0; i < 10; i++) {
      frame.run();
    }
    awaitVectors();
    return frame;
  }

  private Runnable littleCms(byte[] in) {
    int type = bits == 8 ? LittleCms.RGB_8 : LittleCms.RGB_16;
    LittleCms peer = new LittleCms(type, type, LittleCms.DEFAULT, workload.profiles());
    Memory nativeIn = new Memory(in.length);
    Memory nativeOut = new Memory(in.length);
    nativeIn.write(0, in, 0, in.length);
    return () -> peer.apply(nativeIn, nativeOut, Workload.FRAME.pixels());
  }

  /** On rasters the JDK wants two profiles. */
  private Runnable colorConvertOp(byte[] in) {
    ColorConvertOp jdk =
        new ColorConvertOp(
            Arrays.stream(workload.profiles())
                .map(ICC_Profile::getInstance)
                .toArray(ICC_Profile[]::new),
            null);
    int side = Workload.FRAME.width();
    WritableRaster from = new BufferedImage(side, side, BufferedImage.TYPE_3BYTE_BGR).getRaster();
    WritableRaster to = from.createCompatibleWritableRaster();
    from.setDataElements(0, 0, side, side, in);
    return () -> jdk.filter(from, to);
  }
}
