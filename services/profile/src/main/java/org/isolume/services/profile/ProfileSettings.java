package org.isolume.services.profile;

import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.calibration.LuminanceGoal;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.targets.Target;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CieXy;
import org.isolume.v1.ProfileKind;
import org.jspecify.annotations.Nullable;

/** Validates and interprets a request's calibration settings. */
final class ProfileSettings {
  /** Every third 8-bit level. Larger tables gain nothing and outgrow a reply. */
  private static final int MAX_GRID = 86;

  /** A grid whose nodes are whole 8-bit levels. */
  private static final int EVERY_FIFTH_LEVEL = 52;

  private ProfileSettings() {}

  static CalibrationSettings withDefaults(CalibrationSettings asked) {
    if (asked.getTarget() == CalibrationTarget.UNRECOGNIZED
        || asked.getProfileKind() == ProfileKind.UNRECOGNIZED) {
      throw new BadInputException("This version does not know that target or kind of profile.");
    }
    Target target = target(asked);
    int bits = asked.hasBits() ? asked.getBits() : 8;
    boolean linkForBits =
        asked.getLinkForBits() && target == Target.CSDF && bits == 8 && !asked.hasWhitePoint();
    int grid =
        asked.hasGrid()
            ? asked.getGrid()
            : target == Target.GSDF ? 33 : linkForBits ? EVERY_FIFTH_LEVEL : 65;
    int cubeGrid = asked.hasGrid() ? grid : Math.max(grid, EVERY_FIFTH_LEVEL);
    CalibrationSettings settings =
        asked.toBuilder()
            .setTarget(CalibrationTarget.valueOf("CALIBRATION_TARGET_" + target.name()))
            .setBits(bits)
            .setLinkForBits(linkForBits)
            .setGrid(grid)
            .setCubeGrid(asked.hasCubeGrid() ? asked.getCubeGrid() : cubeGrid)
            .setIccVersion(asked.hasIccVersion() ? asked.getIccVersion() : 4)
            .build();
    require(
        settings.getBits() >= 8 && settings.getBits() <= 16,
        "A table has 8 to 16 bits, not " + settings.getBits() + ".");
    for (int size : new int[] {grid, settings.getCubeGrid()}) {
      require(
          size >= 2 && size <= MAX_GRID,
          "A grid has 2 to " + MAX_GRID + " points, not " + size + ".");
    }
    require(
        settings.getIccVersion() == 2 || settings.getIccVersion() == 4,
        "The ICC version must be 2 or 4, not " + settings.getIccVersion() + ".");
    require(
        target != Target.CSDF || asked.getProfileKind() != ProfileKind.PROFILE_KIND_MATRIX,
        "A matrix profile cannot hold the CSDF: it has one curve a channel, and in the CSDF a channel's curve depends on the other two (ICC White Paper 44, A.2). Use --profile-kind lut.");
    require(
        isPlainGsdf(settings) || asked.getProfileKind() != ProfileKind.PROFILE_KIND_MONOCHROME,
        "A monochrome profile holds no colour, so it serves only the GSDF with no white point.");
    require(
        !asked.hasWhitePoint() || !asked.getPlainRounding(),
        "A white point needs the channels apart, which plain rounding forbids.");
    CieXy white = asked.getWhitePoint();
    require(
        !asked.hasWhitePoint()
            || (white.getX() >= 0.2
                && white.getX() <= 0.5
                && white.getY() >= 0.2
                && white.getY() <= 0.45),
        "A white point has x from 0.2 to 0.5 and y from 0.2 to 0.45, not "
            + Text.number(white.getX())
            + ", "
            + Text.number(white.getY())
            + ".");
    return settings;
  }

  static Target target(CalibrationSettings settings) {
    return switch (settings.getTarget()) {
      case CALIBRATION_TARGET_CSDF -> Target.CSDF;
      case CALIBRATION_TARGET_SRGB -> Target.SRGB;
      default -> Target.GSDF;
    };
  }

  /** Whether luminances alone are enough. */
  static boolean isPlainGsdf(CalibrationSettings settings) {
    return target(settings) == Target.GSDF && !settings.hasWhitePoint();
  }

  /** The GSDF's link is curves alone. */
  static int linkGrid(CalibrationSettings settings) {
    return target(settings) == Target.GSDF ? 2 : settings.getGrid();
  }

  static LuminanceGoal goal(CalibrationSettings settings) {
    return new LuminanceGoal(
        settings.hasMaxLuminance() ? settings.getMaxLuminance() : null,
        settings.hasLuminanceRatio() ? settings.getLuminanceRatio() : null);
  }

  static @Nullable Chromaticity whitePoint(CalibrationSettings settings) {
    return settings.hasWhitePoint()
        ? new Chromaticity(settings.getWhitePoint().getX(), settings.getWhitePoint().getY())
        : null;
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new BadInputException(otherwise);
    }
  }
}
