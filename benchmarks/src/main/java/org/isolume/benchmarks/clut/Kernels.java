package org.isolume.benchmarks.clut;

import com.sun.jna.Memory;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.BufferedImage;
import java.awt.image.ColorConvertOp;
import java.awt.image.WritableRaster;
import java.nio.ByteBuffer;
import java.util.Random;
import org.isolume.core.clut.CompiledTransform;
import org.isolume.core.clut.Conversion;
import org.isolume.core.clut.PixelLayout;
import org.isolume.core.clut.Tile;
import org.isolume.core.icc.IccProfile;
import org.isolume.testing.LittleCms;
import org.isolume.testing.SampleLinks;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One operation transforms one frame. */
@State(Scope.Thread)
public class Kernels {
  static final Tile FRAME = new Tile(0, 0, 1000, 1000);

  @Param("8")
  public int bits;

  @Param("33")
  public int points;

  @Param("false")
  public boolean smooth;

  private Runnable oneThread = () -> {};
  private Runnable allCores = () -> {};
  private Runnable littleCms = () -> {};
  private Runnable colorConvertOp = () -> {};
  private Runnable copy = () -> {};

  @Setup
  public void prepare() {
    byte[] link = SampleLinks.deviceLink(points);
    PixelLayout rgb = PixelLayout.rgb(bits);
    byte[] in = new byte[FRAME.pixels() * rgb.pixelBytes()];
    byte[] out = new byte[in.length];
    new Random(1).nextBytes(in);
    for (int i = 0; smooth && i < in.length; i++) {
      int pixel = i / rgb.pixelBytes();
      int channel = i / rgb.sampleBytes() % 3;
      in[i] = (byte) ((pixel % 1000 * channel + pixel / 1000 * (2 - channel)) / 8);
    }
    CompiledTransform transform =
        new CompiledTransform(
            IccProfile.read(link, "link").link(), new Conversion(rgb, rgb, false));
    oneThread = () -> transform.applyOnThisThread(FRAME, ByteBuffer.wrap(in), out);
    allCores = () -> transform.apply(FRAME, ByteBuffer.wrap(in), out);
    copy = () -> System.arraycopy(in, 0, out, 0, in.length);
    int type = bits == 8 ? LittleCms.RGB_8 : LittleCms.RGB_16;
    LittleCms peer = new LittleCms(type, type, LittleCms.DEFAULT, link);
    Memory nativeIn = new Memory(in.length);
    Memory nativeOut = new Memory(in.length);
    nativeIn.write(0, in, 0, in.length);
    littleCms = () -> peer.apply(nativeIn, nativeOut, FRAME.pixels());
    // On rasters the JDK wants two profiles, so it gets its own sRGB and linear RGB.
    ColorConvertOp jdk =
        new ColorConvertOp(
            new ICC_Profile[] {
              ICC_Profile.getInstance(ColorSpace.CS_sRGB),
              ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB)
            },
            null);
    WritableRaster from = new BufferedImage(1000, 1000, BufferedImage.TYPE_3BYTE_BGR).getRaster();
    WritableRaster to = from.createCompatibleWritableRaster();
    from.setDataElements(0, 0, 1000, 1000, in);
    colorConvertOp = () -> jdk.filter(from, to);
  }

  @Benchmark
  public void oneThread() {
    oneThread.run();
  }

  @Benchmark
  public void allCores() {
    allCores.run();
  }

  @Benchmark
  public void littleCms() {
    littleCms.run();
  }

  @Benchmark
  public void colorConvertOp() {
    colorConvertOp.run();
  }

  @Benchmark
  public void copy() {
    copy.run();
  }
}
