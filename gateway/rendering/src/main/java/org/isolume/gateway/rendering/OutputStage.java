package org.isolume.gateway.rendering;

import com.google.common.base.Suppliers;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.grpc.Channel;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Rgb;
import org.isolume.core.render.Picture;
import org.isolume.core.render.Scene;
import org.isolume.rpc.ClutClient;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.PixelFormat;
import org.isolume.v1.ProfileKind;
import org.isolume.v1.ProfilePair;
import org.isolume.v1.RegisterTransformRequest;

/**
 * The output stage of a rendering: it converts the picture to the requested values through the CLUT
 * service, and draws the annotations.
 */
final class OutputStage {
  private static final int STRIP_PIXELS = 1 << 20;
  private static final String LINK = "link.icc";

  private final Channel channel;
  private final ColorLinks colorLinks;
  private final Optional<DisplayCalibration> calibration;
  private final int bits;
  private final RenderLog renderLog;

  /**
   * @param values what the samples are, for {@link RenderImageResponse#getValues}
   */
  record Finished(Picture picture, String values) {
    static final String SRGB = "sRGB";
    static final String DRIVE_LEVELS = "drive levels";
  }

  OutputStage(
      Channel channel,
      ColorLinks colorLinks,
      Optional<DisplayCalibration> calibration,
      int bits,
      RenderLog renderLog) {
    this.channel = channel;
    this.colorLinks = colorLinks;
    this.calibration = calibration;
    this.bits = bits;
    this.renderLog = renderLog;
  }

  /** At 8 bits grays take the table, whose levels were chosen for that depth. */
  Finished grayscale(Picture pValues, Scene scene) {
    Picture picture = scene.compose(pValues, UnaryOperator.identity());
    if (calibration.isEmpty()) {
      return new Finished(picture, "P-Values");
    }
    if (calibration.get().target() == CalibrationTarget.CALIBRATION_TARGET_SRGB) {
      renderLog.notApplied(
          "GSDF", "the calibration is to sRGB, which is not for reading grayscale images.");
    }
    return calibrated(picture, calibration.get(), bits == 8 && picture.channels() == 1);
  }

  /**
   * A palette's colours stand for values, so on a display they go through the CSDF.
   *
   * @param profile first takes them to sRGB
   */
  Finished palette(Picture colors, Optional<ByteString> profile, Scene scene) {
    Picture picture = scene.compose(toSrgb(colors, profile), UnaryOperator.identity());
    if (calibration.isEmpty()) {
      return new Finished(picture, "palette colours");
    }
    if (calibration.get().target() != CalibrationTarget.CALIBRATION_TARGET_CSDF) {
      renderLog.notApplied(
          "CSDF",
          "the calibration is to "
              + calibration.get().targetName()
              + ". Build one with --target csdf for even colour steps.");
    } else if (calibration.get().files().apply(LINK).isEmpty()) {
      renderLog.notApplied("CSDF", "the calibration has no link.icc.");
    }
    return calibrated(picture, calibration.get(), false);
  }

  /**
   * @param profile the image's; without one its pixels are taken to be sRGB
   */
  Finished trueColor(Picture stored, Optional<ByteString> profile, Scene scene) {
    if (calibration.isPresent()) {
      return forDisplay(stored, profile.orElseGet(ColorLinks::srgb), scene, calibration.get());
    }
    return new Finished(
        scene.compose(toSrgb(stored, profile), UnaryOperator.identity()), Finished.SRGB);
  }

  private Picture toSrgb(Picture picture, Optional<ByteString> profile) {
    if (profile.isEmpty()) {
      return picture;
    }
    ProfilePair pair =
        ProfilePair.newBuilder().setSource(profile.get()).setDestination(ColorLinks.srgb()).build();
    renderLog.applied("ICC profile", "to sRGB, relative colorimetric");
    return transform(picture, RegisterTransformRequest.newBuilder().setPair(pair).build(), 16, 16);
  }

  private Finished forDisplay(
      Picture stored, ByteString profile, Scene scene, DisplayCalibration display) {
    Function<String, ByteString> file =
        name ->
            display
                .files()
                .apply(name)
                .orElseThrow(
                    () ->
                        new BadInputException(
                            "A true-colour image needs the calibration's "
                                + name
                                + ". Build it without --table-only."));
    ByteString screen = file.apply("display.icc");
    ByteString link = file.apply(LINK);
    Picture drives = transform(stored, deviceLink(colorLinks.link(profile, screen, link)), 16, 16);
    renderLog.applied("ICC profile", "to display.icc, between the calibration's black and white");
    if (display.record().getSettings().getProfileKind() == ProfileKind.PROFILE_KIND_MONOCHROME) {
      renderLog.notApplied(
          "The display's primaries", "only its grays were measured, so sRGB's are assumed.");
    }
    Supplier<UnaryOperator<double[]>> fromSrgb =
        Suppliers.memoize(() -> ColorLinks.chain(ColorLinks.srgb(), screen, link));
    UnaryOperator<Rgb> ink =
        color -> {
          double[] drive = fromSrgb.get().apply(color.toArray());
          return Rgb.clamped(drive[0], drive[1], drive[2]);
        };
    return new Finished(scene.compose(drives, ink), Finished.DRIVE_LEVELS);
  }

  private Finished calibrated(Picture picture, DisplayCalibration display, boolean preferTable) {
    Optional<ByteString> link = preferTable ? Optional.empty() : display.files().apply(LINK);
    renderLog.applied(
        "Calibration",
        display.targetName() + " through " + (link.isPresent() ? LINK : "the table of lut.csv"));
    RegisterTransformRequest source = link.map(OutputStage::deviceLink).orElseGet(display::table);
    return new Finished(
        transform(picture, source, preferTable ? 8 : 16, bits), Finished.DRIVE_LEVELS);
  }

  private static RegisterTransformRequest deviceLink(ByteString link) {
    return RegisterTransformRequest.newBuilder().setDeviceLink(link).build();
  }

  private Picture transform(
      Picture picture, RegisterTransformRequest source, int bitsIn, int bitsOut) {
    ClutClient clut = new ClutClient(channel, source);
    ByteString pixels = UnsafeByteOperations.unsafeWrap(picture.toBytes(bitsIn));
    int stride = pixels.size() / picture.height();
    int stripRows = Math.max(1, STRIP_PIXELS / picture.width());
    ByteString result = ByteString.EMPTY;
    for (int top = 0; top < picture.height(); top += stripRows) {
      int rows = Math.min(stripRows, picture.height() - top);
      ApplyRequest strip =
          ApplyRequest.newBuilder()
              .setInput(
                  PixelFormat.newBuilder().setChannelsValue(picture.channels()).setBits(bitsIn))
              .setOutput(PixelFormat.newBuilder().setBits(bitsOut))
              .setWidth(picture.width())
              .setHeight(rows)
              .setPixels(pixels.substring(top * stride, (top + rows) * stride))
              .build();
      result = result.concat(clut.apply(strip).getPixels());
    }
    int channels = result.size() / (bitsOut / 8) / picture.width() / picture.height();
    return Picture.ofBytes(
        picture.width(), picture.height(), channels, bitsOut, result.asReadOnlyByteBuffer());
  }
}
