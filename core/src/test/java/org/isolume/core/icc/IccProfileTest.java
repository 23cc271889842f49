package org.isolume.core.icc;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.isolume.core.clut.CompiledTransform;
import org.isolume.core.clut.Conversion;
import org.isolume.core.clut.PixelLayout;
import org.isolume.core.clut.Tile;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.testing.LittleCms;
import org.isolume.testing.Needs;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Made-up profiles of each kind, which must mean here what they mean to Little CMS. */
class IccProfileTest {
  private static final byte[] LINEAR = ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData();
  private static final int PIXELS = 2000;

  private final Random random = new Random(1);

  @BeforeEach
  void needLittleCms() {
    Needs.that(LittleCms.installed(), "Little CMS");
  }

  @Test
  void tablesOfEveryTypeAgreeInBothDirections() {
    for (String pcs : new String[] {"XYZ ", "Lab "}) {
      for (String type : new String[] {"mft1", "mft2", "mAB "}) {
        boolean staged = type.equals("mAB ");
        byte[] profile =
            profile(
                "mntrRGB " + pcs,
                Map.of(
                    "A2B1", staged ? staged("mAB ") : legacy(type),
                    "B2A1", staged ? staged("mBA ") : legacy(type)));
        assertAgree(type + pcs, profile, LINEAR);
        assertAgree(type + pcs, LINEAR, profile);
      }
    }
  }

  @Test
  void linksOfEveryTypeAgree() {
    for (byte[] table : new byte[][] {legacy("mft1"), legacy("mft2"), staged("mAB ")}) {
      assertAgree("link", profile("linkRGB RGB ", Map.of("A2B0", table)));
    }
  }

  @Test
  void grayProfilesAgreeInBothConnectionSpacesWithEveryKindOfCurve() {
    for (String pcs : new String[] {"XYZ ", "Lab "}) {
      for (int type = 0; type < 6; type++) {
        byte[] gray = profile("mntrGRAY" + pcs, Map.of("kTRC", curve(type)));
        assertAgree("gray" + pcs + type, gray, LINEAR);
        assertAgree("gray" + pcs + type, gray, gray);
      }
    }
  }

  /** Within 64 of 65,535: Little CMS rounds to 16 bits after each stage. */
  private void assertAgree(String what, byte[]... profiles) {
    IccProfile first = IccProfile.read(profiles[0], "first");
    Pipeline pipeline =
        profiles.length == 1 ? first.link() : first.connect(IccProfile.read(profiles[1], "second"));
    PixelLayout from = pipeline.grayInput() ? PixelLayout.gray(16) : PixelLayout.rgb(16);
    PixelLayout to = pipeline.grayOutput() ? PixelLayout.gray(16) : PixelLayout.rgb(16);
    ByteBuffer in = ByteBuffer.allocate(PIXELS * from.pixelBytes()).order(ByteOrder.LITTLE_ENDIAN);
    while (in.hasRemaining()) {
      in.putChar((char) (6000 + random.nextInt(59_536)));
    }
    byte[] ours = new byte[PIXELS * to.pixelBytes()];
    byte[] theirs = ours.clone();
    new CompiledTransform(pipeline, new Conversion(from, to, false))
        .apply(new Tile(0, 0, PIXELS, 1), in.flip(), ours);
    try (LittleCms peer = new LittleCms(type(from), type(to), LittleCms.UNOPTIMIZED, profiles)) {
      peer.apply(in.array(), theirs, PIXELS);
    }
    assertThat(Arrays.stream(levels(theirs)).distinct().count()).as(what).isGreaterThan(500);
    assertThat(levels(ours)).as(what).containsExactly(levels(theirs), within(64.0));
  }

  private static int type(PixelLayout layout) {
    return layout.colors() == 1 ? LittleCms.GRAY_16 : LittleCms.RGB_16;
  }

  private static double[] levels(byte[] pixels) {
    double[] levels = new double[pixels.length / 2];
    Arrays.setAll(levels, i -> (pixels[2 * i] & 255) + 256 * (pixels[2 * i + 1] & 255));
    return levels;
  }

  private byte[] legacy(String type) {
    int width = type.equals("mft1") ? 1 : 2;
    ByteBuffer tag = start(type).put(new byte[] {3, 3, 4, 0});
    fixed(tag, 1, 0, 0, 0, 1, 0, 0, 0, 1);
    if (width == 2) {
      tag.putChar((char) 256).putChar((char) 256);
    }
    for (int i = 0; i < 3 * 256; i++) {
      sample(tag, width, Math.pow(i % 256 / 255.0, 1.1 + 0.1 * Math.floorDiv(i, 256)));
    }
    nodes(tag, 4 * 4 * 4, width);
    for (int i = 0; i < 3 * 256; i++) {
      sample(tag, width, Math.pow(i % 256 / 255.0, 1.2));
    }
    return finish(tag);
  }

  /** With all five elements, and a grid of three different sizes. */
  private byte[] staged(String type) {
    ByteBuffer tag = start(type).put(new byte[] {3, 3, 0, 0}).position(32);
    for (int pointer : new int[] {12, 20, 28}) {
      tag.putInt(pointer, tag.position());
      for (int c = 0; c < 3; c++) {
        tag.put(curve((pointer / 8 + 2 * c) % 6));
      }
    }
    tag.putInt(16, tag.position());
    fixed(tag, 0.7, 0.1, 0.05, 0.1, 0.8, 0, 0.05, 0.1, 0.7, 0.1, 0.05, 0.12);
    tag.putInt(24, tag.position()).put(Arrays.copyOf(new byte[] {3, 4, 5}, 16)).putInt(2 << 24);
    nodes(tag, 3 * 4 * 5, 2);
    return finish(tag);
  }

  /** The five parametric types, and then a sampled curve. */
  private static byte[] curve(int type) {
    if (type == 5) {
      return finish(start("curv").putInt(4).putLong(0x0000_4000_9000_FFFFL));
    }
    ByteBuffer tag = start("para").putInt(type << 16);
    double[][] parameters = {
      {1.2},
      {1.3, 1.05, -0.05},
      {1.2, 1, -0.05, 0.05},
      {2, 0.9, 0.1, 0.4, 0.1111},
      {2, 0.85, 0.1, 0.4, 0.1176, 0.05, 0.043}
    };
    fixed(tag, parameters[type]);
    return finish(tag);
  }

  private void nodes(ByteBuffer tag, int count, int width) {
    random.doubles(3L * count, 0.45, 0.65).forEach(value -> sample(tag, width, value));
  }

  private static byte[] profile(String classAndSpaces, Map<String, byte[]> tags) {
    ByteBuffer icc = ByteBuffer.allocate(1 << 16);
    icc.position(8).putInt(0x04300000).put(classAndSpaces.getBytes(US_ASCII));
    fixed(icc.position(36).put("acsp".getBytes(US_ASCII)).position(68), 0.9642, 1, 0.8249);
    int at = 132 + 12 * tags.size();
    icc.position(128).putInt(tags.size());
    for (Map.Entry<String, byte[]> tag : new TreeMap<>(tags).entrySet()) {
      icc.put(tag.getKey().getBytes(US_ASCII)).putInt(at).putInt(tag.getValue().length);
      icc.put(at, tag.getValue());
      at += tag.getValue().length;
    }
    return finish(icc.putInt(0, at).position(at));
  }

  private static ByteBuffer start(String type) {
    return ByteBuffer.allocate(1 << 13).put(type.getBytes(US_ASCII)).putInt(0);
  }

  private static byte[] finish(ByteBuffer tag) {
    byte[] bytes = new byte[tag.position()];
    tag.get(0, bytes);
    return bytes;
  }

  private static void fixed(ByteBuffer tag, double... values) {
    Arrays.stream(values).forEach(value -> tag.putInt((int) Math.round(65_536 * value)));
  }

  private static void sample(ByteBuffer tag, int width, double value) {
    if (width == 1) {
      tag.put((byte) Math.round(255 * value));
    } else {
      tag.putChar((char) Math.round(65_535 * value));
    }
  }
}
