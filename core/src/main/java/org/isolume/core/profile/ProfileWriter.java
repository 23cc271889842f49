package org.isolume.core.profile;

import java.time.LocalDate;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Bradford;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;

/**
 * Writes the four kinds of profile of White Paper 44, annex A.
 *
 * @param version 4, or 2 for older software
 * @param date the only thing in a profile that does not follow from the input
 */
public record ProfileWriter(int version, LocalDate date) {
  public ProfileWriter {
    if (version != 2 && version != 4) {
      throw new BadInputException("The ICC version must be 2 or 4, not " + version + ".");
    }
  }

  /**
   * A.1. The curve holds L* and not luminance, which in 16 bits is too coarse near black.
   *
   * @param white the light that becomes the connection space's white
   */
  public byte[] monochrome(String name, Display display, Xyz white, VideoLut loaded) {
    IccFile file = display(name, white, loaded);
    Samples lightness = Samples.of(level -> Lab.of(display.show(Rgb.gray(level)), white).l() / 100);
    file.add(Tags.curve(lightness.rising()), "kTRC");
    return file.finish("mntr", "GRAY", "Lab ");
  }

  /** A.2. */
  public byte[] matrix(String name, DisplayTables tables, VideoLut loaded) {
    IccFile file = display(name, tables.white(), loaded);
    addCurvesAndMatrix(file, tables.tones(), tables.colorants());
    return file.finish("mntr", "RGB ", "XYZ ");
  }

  /**
   * A.3. Every rendering intent is colorimetric. Colour engines use the tables; the primaries and
   * tone curves are for desktops, which refuse a profile without them.
   */
  public byte[] lut(String name, DisplayTables tables, VideoLut loaded) {
    IccFile file = display(name, tables.white(), loaded);
    file.add(tables.toLightTag(version), "A2B0", "A2B1", "A2B2");
    file.add(tables.toDriveTag(version), "B2A0", "B2A1", "B2A2");
    addCurvesAndMatrix(file, tables.tones(), tables.colorants());
    return file.finish("mntr", "RGB ", "XYZ ");
  }

  /** A.4. */
  public byte[] link(String name, Link link, int size) {
    IccFile file = new IccFile(version, date, name);
    Lattice warp = Lattice.of(size, link.warp());
    byte[] absent = {};
    List<Samples> straight = List.of(Samples.IDENTITY, Samples.IDENTITY, Samples.IDENTITY);
    file.add(
        version == 2
            ? Tags.lut16(Matrix3.IDENTITY, straight, warp, link.curves())
            : Tags.stages(
                "mAB ",
                Tags.curves(link.curves()),
                absent,
                absent,
                Tags.clut(warp),
                Tags.straightCurves()),
        "A2B0");
    Bytes sequence = Bytes.type("pseq").int32(2);
    // Names of even length keep each part aligned, on which readers disagree.
    for (String model : List.of("target", "screen")) {
      sequence.zeros(20).append(file.description("none")).append(file.description(model));
    }
    file.add(sequence.toArray(), "pseq");
    return file.finish("link", "RGB ", "RGB ");
  }

  /**
   * An input profile of curves and a matrix, which DICOM PS3.3 C.11.15.1.1 allows.
   *
   * @param colorants from the curves' values to XYZ under D50
   * @param illuminant the white of the light that the device saw by
   */
  public byte[] input(String name, List<Samples> tones, Matrix3 colorants, Xyz illuminant) {
    IccFile file = new IccFile(version, date, name);
    file.add(Tags.xyz(Xyz.D50), "wtpt");
    file.add(Tags.matrix(Bradford.adaptation(illuminant, Xyz.D50)), "chad");
    addCurvesAndMatrix(file, tones, colorants);
    return file.finish("scnr", "RGB ", "XYZ ");
  }

  private static void addCurvesAndMatrix(IccFile file, List<Samples> tones, Matrix3 colorants) {
    for (int c = 0; c < 3; c++) {
      char channel = "rgb".charAt(c);
      file.add(
          Tags.xyz(new Xyz(colorants.get(0, c), colorants.get(1, c), colorants.get(2, c))),
          channel + "XYZ");
      file.add(Tags.curve(tones.get(c)), channel + "TRC");
    }
  }

  private IccFile display(String name, Xyz white, VideoLut loaded) {
    IccFile file = new IccFile(version, date, name);
    file.add(Tags.xyz(Xyz.D50), "wtpt");
    file.add(Tags.xyz(new Xyz(0, white.y(), 0)), "lumi");
    file.add(Tags.matrix(Bradford.adaptation(white.times(1 / white.y()), Xyz.D50)), "chad");
    file.add(Tags.videoLut(loaded), "vcgt");
    return file;
  }
}
