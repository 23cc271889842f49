package org.isolume.services.profile;

import com.google.protobuf.ByteString;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.isolume.core.Text;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.profile.DisplayTables;
import org.isolume.core.profile.Link;
import org.isolume.core.profile.ProfileWriter;
import org.isolume.core.report.Block;
import org.isolume.core.targets.Calibration;
import org.isolume.core.targets.Target;
import org.isolume.services.common.OutputFiles;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.OutputFile;
import org.isolume.v1.ProfileKind;
import org.isolume.v1.ProfileQuality;

/**
 * A calibration's ICC profiles and link.cube, with the quality tests of what was written.
 *
 * @param link link.icc as read back, from pixel to drive
 * @param plots the report's pictures of it
 */
record ProfileSet(
    ProfileKind kind,
    List<OutputFile> files,
    ProfileQuality quality,
    UnaryOperator<Rgb> link,
    Supplier<List<Block>> plots) {
  private static final String ICC_TYPE = "application/vnd.iccprofile";

  /**
   * @param measuredThrough the video LUT that was loaded while measuring
   * @param toLoad the video LUT that holds the calibration's grays
   * @param tabulating gives the link its lattice
   */
  static ProfileSet of(
      Fit fit,
      CalibrationSettings settings,
      VideoLut measuredThrough,
      VideoLut toLoad,
      UnaryOperator<Link> tabulating) {
    ProfileWriter writer =
        new ProfileWriter(settings.getIccVersion(), LocalDate.now(ZoneOffset.UTC));
    Target target = ProfileSettings.target(settings);
    Calibration calibration = fit.calibration();
    DisplayTables tables = fit.tables();
    Xyz white = fit.display().show(Rgb.WHITE);
    String name =
        "Isolume "
            + target.label()
            + Text.format(" %.0f cd/m2", calibration.aim().show(Rgb.WHITE).y());
    String displayName = "Isolume display as measured";
    // Only for the GSDF do the video LUT's curves give what target.icc describes.
    VideoLut targetLut = target == Target.GSDF ? toLoad : measuredThrough;
    ProfileKind kind =
        tables == null
            ? ProfileKind.PROFILE_KIND_MONOCHROME
            : settings.getProfileKind() == ProfileKind.PROFILE_KIND_MATRIX
                ? ProfileKind.PROFILE_KIND_MATRIX
                : ProfileKind.PROFILE_KIND_LUT;
    byte[] displayIcc;
    byte[] targetIcc;
    if (tables == null) {
      displayIcc = writer.monochrome(displayName, fit.display(), white, measuredThrough);
      targetIcc = writer.monochrome(name, calibration.aim(), white, targetLut);
    } else {
      DisplayTables aim = new DisplayTables(calibration.aim(), white, settings.getGrid());
      boolean matrix = kind == ProfileKind.PROFILE_KIND_MATRIX;
      displayIcc =
          matrix
              ? writer.matrix(displayName, tables, measuredThrough)
              : writer.lut(displayName, tables, measuredThrough);
      targetIcc = matrix ? writer.matrix(name, aim, targetLut) : writer.lut(name, aim, targetLut);
    }
    Link link = tabulating.apply(calibration.link());
    byte[] linkIcc = writer.link(name + " link", link, ProfileSettings.linkGrid(settings));
    QualityTests tests = new QualityTests(fit, target, linkIcc);
    return new ProfileSet(
        kind,
        List.of(
            icc("display.icc", displayIcc),
            icc("target.icc", targetIcc),
            icc("link.icc", linkIcc),
            file("link.cube", "text/plain", link.toCube(name, settings.getCubeGrid()))),
        tests.run(displayIcc, targetIcc),
        tests::drive,
        tests::plots);
  }

  private static OutputFile icc(String name, byte[] content) {
    return file(name, ICC_TYPE, content);
  }

  private static OutputFile file(String name, String mediaType, byte[] content) {
    return OutputFiles.file(name, mediaType, ByteString.copyFrom(content));
  }
}
