package org.isolume.core.profile;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;

/** The tag types of ICC.1, clause 10, and of version 2. */
final class Tags {
  /** XYZ of 1 as a share of the 16-bit range. */
  static final double XYZ_SCALE = 32768.0 / 65535;

  private Tags() {}

  static byte[] xyz(Xyz value) {
    return Bytes.type("XYZ ").fixed(value.toArray()).toArray();
  }

  static byte[] matrix(Matrix3 matrix) {
    return Bytes.type("sf32").fixed(matrix.toArray()).toArray();
  }

  static byte[] localized(String text) {
    byte[] encoded = text.getBytes(StandardCharsets.UTF_16BE);
    return Bytes.type("mluc")
        .int32(1)
        .int32(12)
        .ascii("enUS")
        .int32(encoded.length)
        .int32(28)
        .append(encoded)
        .toArray();
  }

  static byte[] text(String text) {
    return Bytes.type("text").ascii(text).int8(0).toArray();
  }

  /** Version 2, with its Unicode and ScriptCode parts empty. */
  static byte[] description(String text) {
    return Bytes.type("desc").int32(text.length() + 1).ascii(text).int8(0).zeros(78).toArray();
  }

  static byte[] curve(Samples curve) {
    return Bytes.type("curv").int32(curve.count()).shares(curve, curve.count()).toArray();
  }

  static byte[] curves(List<Samples> curves) {
    Bytes out = new Bytes();
    curves.forEach(curve -> out.append(curve(curve)).align());
    return out.toArray();
  }

  /** (a·x + b)^gamma + c. */
  static byte[] power(double gamma, double a, double b, double c) {
    return Bytes.type("para").int16(2).int16(0).fixed(gamma, a, b, c).toArray();
  }

  /** Three curves that change nothing and round nothing. */
  static byte[] straightCurves() {
    Bytes out = new Bytes();
    for (int channel = 0; channel < 3; channel++) {
      out.append(Bytes.type("para").int32(0).fixed(1).toArray());
    }
    return out.toArray();
  }

  static byte[] clut(Lattice table) {
    Bytes out =
        new Bytes()
            .int8(table.size())
            .int8(table.size())
            .int8(table.size())
            .zeros(13)
            .int8(2)
            .zeros(3);
    table.writeTo(out);
    return out.toArray();
  }

  /**
   * An mAB or mBA tag from its B curves, matrix, M curves, CLUT and A curves; absent ones are
   * empty.
   */
  static byte[] stages(String type, byte[]... elements) {
    Bytes head = Bytes.type(type).int8(3).int8(3).int16(0);
    Bytes body = new Bytes();
    for (byte[] element : elements) {
      head.int32(element.length == 0 ? 0 : 32 + body.length());
      body.append(element).align();
    }
    return head.append(body.toArray()).toArray();
  }

  static byte[] lut16(Matrix3 matrix, List<Samples> input, Lattice table, List<Samples> output) {
    Bytes out =
        Bytes.type("mft2").int8(3).int8(3).int8(table.size()).int8(0).fixed(matrix.toArray());
    out.int16(Samples.COUNT).int16(Samples.COUNT);
    input.forEach(curve -> out.shares(curve, Samples.COUNT));
    table.writeTo(out);
    output.forEach(curve -> out.shares(curve, Samples.COUNT));
    return out.toArray();
  }

  /** Apple's video card gamma table, with 256 entries a channel. */
  static byte[] videoLut(VideoLut table) {
    Bytes out = Bytes.type("vcgt").int32(0).int16(3).int16(256).int16(2);
    for (int channel = 0; channel < 3; channel++) {
      for (int level = 0; level < 256; level++) {
        out.share(table.apply(Rgb.gray(level / 255.0)).toArray()[channel]);
      }
    }
    return out.toArray();
  }
}
