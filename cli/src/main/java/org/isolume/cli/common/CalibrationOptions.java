package org.isolume.cli.common;

import org.isolume.cli.help.FlagGroup;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CieXy;
import org.isolume.v1.ProfileKind;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what to calibrate to. */
@FlagGroup("The calibration")
public final class CalibrationOptions {
  enum Target {
    GSDF,
    CSDF,
    SRGB
  }

  enum Kind {
    MONOCHROME,
    MATRIX,
    LUT
  }

  @FlagGroup(FlagGroup.USUAL)
  @Option(
      names = "--target",
      paramLabel = "TARGET",
      description =
          "gsdf (the default), csdf or srgb. For csdf, see the patent notice in docs/reference/colour.md.")
  private Target target = Target.GSDF;

  @Option(
      names = "--bits",
      paramLabel = "N",
      description =
          "The depth of the table's drive levels, 8 to 16 (default 8). Given as 8, it also makes the CSDF's link for 8-bit output.")
  private @Nullable Integer bits;

  @Option(
      names = "--max-luminance",
      paramLabel = "L",
      description = "White as seen, room light included, in cd/m2 (default: the display's own).")
  private @Nullable Double maxLuminance;

  @Option(
      names = "--luminance-ratio",
      paramLabel = "R",
      description = "White over black as seen (default: the display's own).")
  private @Nullable Double luminanceRatio;

  @Option(
      names = "--plain-rounding",
      description = "Keep R = G = B, with no sub-pixel steps. Use it for a monochrome display.")
  private boolean plainRounding;

  @Option(
      names = "--white-point",
      paramLabel = "WHITE",
      description = "D65, D50 or x,y (default: the display's own).")
  private @Nullable String whitePoint;

  @Option(
      names = "--grid",
      paramLabel = "N",
      description =
          "Nodes on each axis of the 3D tables, 2 to 86 (default: 33 for gsdf, 52 for csdf at 8 bits, otherwise 65).")
  private @Nullable Integer grid;

  @Option(
      names = "--profile-kind",
      paramLabel = "KIND",
      description =
          "lut, matrix or monochrome (default: lut, or monochrome without colour readings).")
  private @Nullable Kind kind;

  @Option(
      names = "--icc-version",
      paramLabel = "N",
      description = "4 (the default), or 2 for older software.")
  private int iccVersion = 4;

  public CalibrationSettings toMessage() {
    CalibrationSettings.Builder settings =
        CalibrationSettings.newBuilder()
            .setTarget(CalibrationTarget.valueOf("CALIBRATION_TARGET_" + target.name()))
            .setBits(bits == null ? 8 : bits)
            .setLinkForBits(bits != null)
            .setIccVersion(iccVersion)
            .setPlainRounding(plainRounding);
    if (maxLuminance != null) {
      settings.setMaxLuminance(maxLuminance);
    }
    if (luminanceRatio != null) {
      settings.setLuminanceRatio(luminanceRatio);
    }
    if (whitePoint != null) {
      Chromaticity white = chromaticity(whitePoint);
      settings.setWhitePoint(CieXy.newBuilder().setX(white.x()).setY(white.y()));
    }
    if (grid != null) {
      settings.setGrid(grid);
    }
    if (kind != null) {
      settings.setProfileKind(ProfileKind.valueOf("PROFILE_KIND_" + kind.name()));
    }
    return settings.build();
  }

  private static Chromaticity chromaticity(String text) {
    if (text.equalsIgnoreCase("D65") || text.equalsIgnoreCase("D50")) {
      return text.equalsIgnoreCase("D65") ? Chromaticity.D65 : Chromaticity.D50;
    }
    if (!text.matches("0?\\.\\d+, *0?\\.[1-9]\\d*")) {
      throw new BadInputException(
          "--white-point is D65, D50 or x,y such as 0.3127,0.3290, not " + Text.quote(text) + ".");
    }
    int comma = text.indexOf(',');
    return new Chromaticity(
        Double.parseDouble(text.substring(0, comma)),
        Double.parseDouble(text.substring(comma + 1)));
  }
}
