package org.isolume.services.profile;

import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.color.Bradford;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.colorqa.ColorCube;
import org.isolume.core.colorqa.ColorDifferences;
import org.isolume.core.colorqa.ColorSweeps;
import org.isolume.core.colorqa.GamutPlot;
import org.isolume.core.colorqa.Smoothness;
import org.isolume.core.display.Display;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.profile.DisplayTables;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.report.Block;
import org.isolume.core.targets.Target;
import org.isolume.v1.CieXy;
import org.isolume.v1.ColorErrors;
import org.isolume.v1.LinkErrors;
import org.isolume.v1.ProfileErrors;
import org.isolume.v1.ProfileQuality;

/** Runs the tests of White Paper 44, sections 6 and 7, on profiles read back from their bytes. */
final class QualityTests {
  private static final int CUBE_LEVELS = 18;

  private final Fit fit;
  private final Target target;
  private final Pipeline link;
  private final Display calibrated;

  QualityTests(Fit fit, Target target, byte[] linkIcc) {
    this.fit = fit;
    this.target = target;
    link = IccProfile.read(linkIcc, "link.icc").link();
    calibrated = behindLink(fit.display());
  }

  ProfileQuality run(byte[] displayIcc, byte[] targetIcc) {
    DisplayTables tables = fit.tables();
    List<Rgb> pixels =
        tables == null
            ? IntStream.range(0, 256).mapToObj(level -> Rgb.gray(level / 255.0)).toList()
            : ColorCube.points(CUBE_LEVELS);
    ProfileQuality.Builder quality =
        ProfileQuality.newBuilder()
            .setDisplay(errors(IccProfile.read(displayIcc, "display.icc"), fit.display(), pixels))
            .setTarget(
                errors(IccProfile.read(targetIcc, "target.icc"), fit.calibration().aim(), pixels));
    if (target != Target.SRGB) {
      quality.addLink(linkErrors(18)).addLink(linkErrors(52));
    }
    if (tables != null) {
      Chromaticity white = calibrated.show(Rgb.WHITE).chromaticity();
      quality
          .setSmoothness(Smoothness.mean(behindLink(tables)))
          .setWhite(CieXy.newBuilder().setX(white.x()).setY(white.y()));
    }
    Double modelError = fit.modelError();
    if (modelError != null) {
      quality.setModelError(modelError);
    }
    return quality.build();
  }

  List<Block> plots() {
    if (fit.tables() == null) {
      return List.of();
    }
    Block gamut = GamutPlot.of(fit.display(), calibrated);
    ColorSweeps sweeps = ColorSweeps.of(calibrated, 18);
    return sweeps == null
        ? List.of(gamut)
        : List.of(
            sweeps.plot(
                target == Target.CSDF
                    ? "Expected colour steps"
                    : "Expected colour steps (only the CSDF evens them)"),
            gamut);
  }

  Rgb drive(Rgb pixel) {
    double[] drive = link.apply(pixel.toArray());
    return Rgb.clamped(drive[0], drive[1], drive[2]);
  }

  private Display behindLink(Display display) {
    return pixel -> display.show(drive(pixel));
  }

  private LinkErrors linkErrors(int levels) {
    double[] grays =
        IntStream.range(0, levels)
            .mapToDouble(
                i ->
                    Math.min(Gsdf.MAX_LUMINANCE, calibrated.show(Rgb.gray(i / (levels - 1.0))).y()))
            .toArray();
    LinkErrors.Builder errors =
        LinkErrors.newBuilder()
            .setLevels(levels)
            .setGrayDeviationPercent(100 * GrayResponse.of(grays).maxJndStepError());
    ColorSweeps sweeps = fit.tables() == null ? null : ColorSweeps.of(calibrated, levels);
    if (sweeps != null) {
      errors.setColorDeviationPercent(100 * sweeps.maxDeviation());
    }
    return errors.build();
  }

  private ProfileErrors errors(IccProfile profile, Display described, List<Rgb> pixels) {
    Matrix3 adaptation = Bradford.adaptation(fit.display().show(Rgb.WHITE), Xyz.D50);
    Pipeline once = profile.toPcs();
    Pipeline back = profile.fromPcs();
    Display read = pixel -> Xyz.of(once.apply(pixel.toArray()));
    Display again = pixel -> Xyz.of(once.apply(back.apply(once.apply(pixel.toArray()))));
    return ProfileErrors.newBuilder()
        .setFidelity(
            message(
                ColorDifferences.between(
                    read, pixel -> adaptation.apply(described.show(pixel)), pixels)))
        .setRoundTrip(message(ColorDifferences.between(read, again, pixels)))
        .build();
  }

  private static ColorErrors message(ColorDifferences differences) {
    return ColorErrors.newBuilder().setMean(differences.mean()).setMax(differences.max()).build();
  }
}
