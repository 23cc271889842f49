package org.isolume.gateway.rendering;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.protobuf.ByteString;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.color.Bradford;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Xyz;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.profile.Link;
import org.isolume.core.profile.ProfileWriter;
import org.isolume.core.profile.Samples;

/**
 * DeviceLinks from an image's ICC profile to a display's drive levels. Colours keep their
 * colorimetry between the calibration's black and white, so that shadows are not clipped and a
 * dimmed or tinted white stays as it was calibrated.
 */
final class ColorLinks {
  private static final int GRID = 33;
  private static final int KEPT = 8;

  private final Cache<List<ByteString>, ByteString> links =
      CacheBuilder.newBuilder().maximumSize(KEPT).build();

  /** The platform's sRGB profile. */
  static ByteString srgb() {
    return ByteString.copyFrom(ICC_Profile.getInstance(ColorSpace.CS_sRGB).getData());
  }

  ByteString link(ByteString source, ByteString display, ByteString calibration) {
    return links
        .asMap()
        .computeIfAbsent(
            List.of(source, display, calibration),
            key -> tabulate(chain(source, display, calibration)));
  }

  static UnaryOperator<double[]> chain(
      ByteString source, ByteString display, ByteString calibration) {
    IccProfile screen = IccProfile.read(display.toByteArray(), "display.icc");
    Pipeline shown =
        IccProfile.read(calibration.toByteArray(), "link.icc").link().then(screen.toPcs());
    Xyz black = Xyz.of(shown.apply(0, 0, 0));
    Matrix3 ontoScreen = Bradford.adaptation(Xyz.D50, Xyz.of(shown.apply(1, 1, 1)).minus(black));
    Pipeline toLight = IccProfile.read(source.toByteArray(), "The image's ICC profile").toPcs();
    Pipeline toDrive = screen.fromPcs();
    UnaryOperator<double[]> show =
        light -> toDrive.apply(ontoScreen.apply(Xyz.of(light)).plus(black).toArray());
    if (!toDrive.grayOutput()) {
      return pixel -> show.apply(toLight.apply(pixel));
    }
    // Known only on its grays, the display is taken to have sRGB's primaries.
    return pixel ->
        Arrays.stream(AnnotationColors.PCS_TO_SRGB.apply(toLight.apply(pixel)))
            .map(share -> show.apply(Xyz.D50.times(Math.max(0, Math.min(1, share))).toArray())[0])
            .toArray();
  }

  /** The grays go into the curves, where they are exact however coarse the grid is. */
  private static ByteString tabulate(UnaryOperator<double[]> chain) {
    List<Samples> curves =
        Samples.ofChannels(gray -> chain.apply(new double[] {gray, gray, gray})).stream()
            .map(Samples::rising)
            .toList();
    UnaryOperator<double[]> warp =
        pixel -> {
          double[] drive = chain.apply(pixel);
          return IntStream.range(0, 3).mapToDouble(c -> curves.get(c).inverse(drive[c])).toArray();
        };
    return ByteString.copyFrom(
        new ProfileWriter(4, LocalDate.EPOCH)
            .link("Isolume image to display", new Link(warp, curves), GRID));
  }
}
