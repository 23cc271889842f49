package org.isolume.core.icc;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Xyz;
import org.isolume.core.pipeline.Affine;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.LabConversion;
import org.isolume.core.pipeline.Pipeline;

/**
 * A version 2 or 4 RGB or gray profile. Transforms are relative colorimetric, without black point
 * compensation. Whatever is damaged or unsupported throws {@link BadInputException}.
 */
public final class IccProfile {
  private static final int HEADER_BYTES = 128;
  private static final int MAX_TAGS = 1000;
  private static final double XYZ_RANGE = 65535 / 32768.0;

  private final String name;
  private final TagData header;
  private final Map<String, TagData> tags = new HashMap<>();

  private IccProfile(byte[] content, String name) {
    this.name = name;
    header = new TagData(ByteBuffer.wrap(content.clone()), name, "the header");
    if (content.length < 40 || !header.signature(36).equals("acsp")) {
      throw new BadInputException(name + " is not an ICC profile.");
    }
    header.require(0, HEADER_BYTES + 4);
    if (header.u8(8) > 4) {
      throw new BadInputException(
          name + " is a version " + header.u8(8) + " profile; Isolume reads versions 2 and 4.");
    }
    if (header.u32(0) > content.length) {
      throw header.damaged(
          "declares " + header.u32(0) + " bytes, but the file has " + content.length);
    }
    long count = header.u32(HEADER_BYTES);
    if (count > MAX_TAGS) {
      throw header.damaged("declares " + count + " tags");
    }
    for (long at = HEADER_BYTES + 4; at < HEADER_BYTES + 4 + 12 * count; at += 12) {
      String signature = header.signature(at);
      tags.putIfAbsent(
          signature,
          header.slice(header.u32(at + 4), header.u32(at + 8), "the " + signature + " tag"));
    }
  }

  /** Reads a profile; the name is what messages call it. */
  public static IccProfile read(byte[] content, String name) {
    return new IccProfile(content, name);
  }

  /** From this profile's device values to another's. */
  public Pipeline connect(IccProfile destination) {
    return toPcs().then(destination.fromPcs());
  }

  /**
   * As {@link #connect}, but this profile's table hands over 16-bit numbers. That is how other
   * colour management reads it, and where a channel of a gamma-encoded destination is all but dark,
   * the rounding shows as two or three 8-bit levels. It is too coarse for deeper pixels.
   */
  public Pipeline connectInSixteenBits(IccProfile destination) {
    boolean tabulated = tags.containsKey("A2B0") || tags.containsKey("A2B1");
    return (tabulated ? toPcs().inSixteenBits() : toPcs()).then(destination.fromPcs());
  }

  /** The transform of a DeviceLink. */
  public Pipeline link() {
    if (!isLink()) {
      throw new BadInputException(
          name
              + " describes one device and is not a DeviceLink. Use it as one of a pair of profiles.");
    }
    return LutReader.read(tag("A2B0"), channels(16), channels(20), false);
  }

  /** From device values to XYZ under D50, with white at Y = 1. */
  public Pipeline toPcs() {
    boolean lab = labPcs();
    int channels = channels(16);
    TagData table = tags.getOrDefault("A2B1", tags.get("A2B0"));
    if (table != null) {
      return LutReader.read(table, channels, 3, false)
          .then(
              lab
                  ? Pipeline.of(labDecoding(table), LabConversion.TO_XYZ)
                  : Pipeline.of(new Affine(Matrix3.IDENTITY.times(XYZ_RANGE))));
    }
    if (channels == 3) {
      return Pipeline.of(
          new Curves(List.of(curve("rTRC"), curve("gTRC"), curve("bTRC"))),
          new Affine(colorants()));
    }
    Curves gray = Curves.all(curve("kTRC"));
    return new Pipeline(
        lab
            ? List.of(gray, new Affine(Matrix3.diagonal(100, 0, 0)), LabConversion.TO_XYZ)
            : List.of(gray, new Affine(Matrix3.diagonal(Xyz.D50.x(), 1, Xyz.D50.z()))),
        true,
        false);
  }

  /** From XYZ under D50, with white at Y = 1, to device values. */
  public Pipeline fromPcs() {
    boolean lab = labPcs();
    int channels = channels(16);
    TagData table = tags.getOrDefault("B2A1", tags.get("B2A0"));
    if (table != null) {
      return (lab
              ? Pipeline.of(LabConversion.FROM_XYZ, labEncoding(table))
              : Pipeline.of(new Affine(Matrix3.IDENTITY.times(1 / XYZ_RANGE))))
          .then(LutReader.read(table, 3, channels, lab));
    }
    if (channels == 3) {
      Matrix3 colorants = colorants();
      if (Math.abs(colorants.determinant()) < 1e-9) {
        throw tag("rXYZ").damaged("and the other two colorants span no gamut");
      }
      return Pipeline.of(
          new Affine(colorants.inverse()),
          new Curves(List.of(inverse("rTRC"), inverse("gTRC"), inverse("bTRC"))));
    }
    Curves gray = Curves.all(inverse("kTRC"));
    return new Pipeline(
        lab
            ? List.of(
                LabConversion.FROM_XYZ,
                new Affine(new Matrix3(0.01, 0, 0, 0.01, 0, 0, 0.01, 0, 0)),
                gray)
            : List.of(new Affine(new Matrix3(0, 1, 0, 0, 1, 0, 0, 1, 0)), gray),
        false,
        true);
  }

  /** The value of an XYZ tag such as {@code lumi} or {@code wtpt}. */
  public Xyz xyz(String signature) {
    TagData tag = tag(signature);
    if (!tag.signature(0).equals("XYZ ")) {
      throw tag.damaged("has the type '" + tag.signature(0) + "', not XYZ");
    }
    return tag.xyz(8);
  }

  private boolean isLink() {
    return header.signature(12).equals("link");
  }

  private boolean labPcs() {
    if (isLink()) {
      throw new BadInputException(name + " is a DeviceLink, which is used alone, not in a pair.");
    }
    return switch (header.signature(20)) {
      case "Lab " -> true;
      case "XYZ " -> false;
      default -> throw header.damaged("names the connection space '" + header.signature(20) + "'");
    };
  }

  private int channels(int offset) {
    return switch (header.signature(offset)) {
      case "RGB " -> 3;
      case "GRAY" -> 1;
      default ->
          throw new BadInputException(
              name
                  + " is a profile for "
                  + header.signature(offset).strip()
                  + "; Isolume reads RGB and gray profiles.");
    };
  }

  /** An mft2 tag keeps version 2's encoding, in which L* = 100 is 0xFF00. */
  private static Affine labDecoding(TagData table) {
    double scale = table.signature(0).equals("mft2") ? 65535 / 65280.0 : 1;
    return new Affine(Matrix3.diagonal(100, 255, 255).times(scale), new Xyz(0, -128, -128));
  }

  private static Affine labEncoding(TagData table) {
    Affine decoding = labDecoding(table);
    Matrix3 inverse = decoding.matrix().inverse();
    return new Affine(inverse, inverse.apply(decoding.offset()).times(-1));
  }

  private Matrix3 colorants() {
    return Matrix3.ofColumns(xyz("rXYZ"), xyz("gXYZ"), xyz("bXYZ"));
  }

  private Curve curve(String signature) {
    return new CurveReader(tag(signature), 0).next();
  }

  private Curve inverse(String signature) {
    Curve curve = curve(signature);
    if (curve.apply(0) == curve.apply(1)) {
      throw tag(signature).damaged("ends where it starts, so it has no inverse");
    }
    return curve.equals(Curve.IDENTITY) ? curve : curve.inverse();
  }

  private TagData tag(String signature) {
    TagData tag = tags.get(signature);
    if (tag == null) {
      throw new BadInputException(name + " lacks the " + signature + " tag that this use needs.");
    }
    return tag;
  }
}
