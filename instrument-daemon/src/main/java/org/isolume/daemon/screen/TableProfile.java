package org.isolume.daemon.screen;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.store.VideoLuts;

/**
 * An ICC profile that carries a video LUT in its {@code vcgt} tag. It claims to be sRGB: a
 * compositor that converted windows to a truthful profile would undo the GSDF.
 */
final class TableProfile {
  private static final int HEADER = 128;
  private static final int PROFILE_ID_AT = 84;
  private static final int ENTRY = 12;
  private static final int LEVELS = 256;
  private static final int AS_TABLE = 0;

  private TableProfile() {}

  static byte[] write(VideoLut table, String description) {
    byte[] srgb = ICC_Profile.getInstance(ColorSpace.CS_sRGB).getData();
    Map<String, byte[]> tags = tags(srgb);
    tags.put("desc", description(description));
    tags.put("vcgt", vcgt(table));
    int at = HEADER + 4 + ENTRY * tags.size();
    int size = at + tags.values().stream().mapToInt(TableProfile::padded).sum();
    ByteBuffer file = ByteBuffer.allocate(size).put(srgb, 0, HEADER).putInt(tags.size());
    file.putInt(0, size).put(PROFILE_ID_AT, new byte[16]);
    for (Map.Entry<String, byte[]> tag : tags.entrySet()) {
      file.put(tag.getKey().getBytes(US_ASCII)).putInt(at).putInt(tag.getValue().length);
      file.put(at, tag.getValue());
      at += padded(tag.getValue());
    }
    return file.array();
  }

  /** The table of any display profile. One without the tag has a linear one. */
  static VideoLut read(byte[] profile) {
    try {
      byte[] tag = tags(profile).get("vcgt");
      if (tag == null) {
        return VideoLut.IDENTITY;
      }
      ByteBuffer vcgt = ByteBuffer.wrap(tag).position(8);
      return vcgt.getInt() == AS_TABLE ? table(vcgt) : formula(vcgt);
    } catch (BufferUnderflowException | IndexOutOfBoundsException | IllegalArgumentException e) {
      throw damaged();
    }
  }

  private static VideoLut table(ByteBuffer vcgt) {
    int channels = vcgt.getShort();
    int size = vcgt.getShort() & 0xFFFF;
    int bytes = vcgt.getShort();
    if (size < 2 || (channels != 1 && channels != 3) || (bytes != 1 && bytes != 2)) {
      throw damaged();
    }
    short[] ramps = new short[3 * size];
    for (int i = 0; i < ramps.length; i++) {
      int at = vcgt.position() + bytes * (i % (channels * size));
      ramps[i] = bytes == 2 ? vcgt.getShort(at) : (short) (257 * (vcgt.get(at) & 0xFF));
    }
    return VideoLuts.ofRamps(ramps);
  }

  /** Each channel has a gamma, a minimum and a maximum. */
  private static VideoLut formula(ByteBuffer vcgt) {
    double[] terms = IntStream.range(0, 9).mapToDouble(i -> vcgt.getInt() / 65_536.0).toArray();
    return new VideoLut(
        IntStream.range(0, LEVELS)
            .mapToDouble(level -> level / (LEVELS - 1.0))
            .mapToObj(x -> Rgb.clamped(curve(terms, 0, x), curve(terms, 3, x), curve(terms, 6, x)))
            .toList());
  }

  private static double curve(double[] terms, int at, double input) {
    if (terms[at] <= 0) {
      throw damaged();
    }
    return terms[at + 1] + (terms[at + 2] - terms[at + 1]) * Math.pow(input, terms[at]);
  }

  private static byte[] vcgt(VideoLut table) {
    ByteBuffer tag = ByteBuffer.allocate(18 + 6 * LEVELS).put("vcgt".getBytes(US_ASCII)).putInt(0);
    tag.putInt(AS_TABLE).putShort((short) 3).putShort((short) LEVELS).putShort((short) 2);
    tag.asShortBuffer().put(VideoLuts.toRamps(table, LEVELS));
    return tag.array();
  }

  /** A textDescriptionType, whose Unicode and ScriptCode parts are 78 empty bytes. */
  private static byte[] description(String text) {
    byte[] ascii = (text + '\0').getBytes(US_ASCII);
    ByteBuffer tag = ByteBuffer.allocate(12 + ascii.length + 78).put("desc".getBytes(US_ASCII));
    return tag.putInt(0).putInt(ascii.length).put(ascii).array();
  }

  private static Map<String, byte[]> tags(byte[] profile) {
    ByteBuffer file = ByteBuffer.wrap(profile);
    Map<String, byte[]> tags = new LinkedHashMap<>();
    for (int i = 0; i < file.getInt(HEADER); i++) {
      int entry = HEADER + 4 + ENTRY * i;
      int from = file.getInt(entry + 4);
      int length = file.slice(from, file.getInt(entry + 8)).remaining();
      tags.put(
          new String(profile, entry, 4, US_ASCII),
          Arrays.copyOfRange(profile, from, from + length));
    }
    return tags;
  }

  private static int padded(byte[] tag) {
    return (tag.length + 3) & ~3;
  }

  private static ScreenException damaged() {
    return new ScreenException(
        "The display's colour profile is damaged. Choose another in the desktop's colour settings.");
  }
}
