package org.isolume.benchmarks.accuracy;

import com.google.protobuf.ByteString;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.color.Bradford;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.colorqa.ColorCube;
import org.isolume.core.colorqa.ColorDifferences;
import org.isolume.core.colorqa.ColorSweeps;
import org.isolume.core.colorqa.Smoothness;
import org.isolume.core.display.Display;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.qa.GrayResponse;
import org.isolume.services.profile.ProfileService;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.OutputFile;
import org.isolume.v1.ProfileErrors;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.ReadingsFile;
import org.isolume.v1.ReadingsInput;

/**
 * Calibrates a panel from its readings, and scores the profiles on the panel and not on the fit.
 */
final class PanelTrial {
  private PanelTrial() {}

  static Map<Figure, Double> run(IdealPanel panel) {
    Map<Figure, Double> figures = new EnumMap<>(Figure.class);
    BuildCalibrationResponse gsdf = build(panel, CalibrationTarget.CALIBRATION_TARGET_GSDF);
    figures.put(Figure.GSDF_LINK_GRAY18, gray(behind(link(gsdf), panel, 0)));
    figures.put(Figure.GSDF_PAIR_GRAY18, gray(behind(pair(gsdf), panel, 0)));
    BuildCalibrationResponse csdf = build(panel, CalibrationTarget.CALIBRATION_TARGET_CSDF);
    Display linked = behind(link(csdf), panel, 0);
    Display paired = behind(pair(csdf), panel, 0);
    figures.put(Figure.CSDF_LINK_GRAY18, gray(linked));
    figures.put(Figure.CSDF_PAIR_GRAY18, gray(paired));
    figures.put(Figure.CSDF_LINK_COLOR18, color(linked, 18));
    figures.put(Figure.CSDF_PAIR_COLOR18, color(paired, 18));
    figures.put(Figure.CSDF_LINK_COLOR52, color(linked, 52));
    figures.put(Figure.CSDF_PAIR_COLOR52, color(paired, 52));
    figures.put(Figure.CSDF_LINK_COLOR18_10_BITS, color(behind(link(csdf), panel, 1023), 18));
    figures.put(Figure.CSDF_LINK_COLOR18_8_BITS, color(behind(link(csdf), panel, 255), 18));
    figures.put(Figure.CSDF_PAIR_SMOOTHNESS, Smoothness.mean(paired));
    Pipeline described = profile(csdf, "display.icc").toPcs();
    Matrix3 adaptation = Bradford.adaptation(panel.show(Rgb.WHITE), Xyz.D50);
    ColorDifferences fidelity =
        ColorDifferences.between(
            pixel -> Xyz.of(described.apply(pixel.toArray())),
            pixel -> adaptation.apply(panel.show(pixel)),
            ColorCube.points(18));
    figures.put(Figure.DISPLAY_FIDELITY_MEAN, fidelity.mean());
    figures.put(Figure.DISPLAY_FIDELITY_MAX, fidelity.max());
    ProfileErrors target = csdf.getQuality().getTarget();
    figures.put(Figure.CSDF_FIDELITY_MEAN, target.getFidelity().getMean());
    figures.put(Figure.CSDF_FIDELITY_MAX, target.getFidelity().getMax());
    figures.put(Figure.CSDF_ROUND_TRIP_MEAN, target.getRoundTrip().getMean());
    figures.put(Figure.CSDF_ROUND_TRIP_MAX, target.getRoundTrip().getMax());
    return figures;
  }

  private static BuildCalibrationResponse build(IdealPanel panel, CalibrationTarget target) {
    ReadingsFile file =
        ReadingsFile.newBuilder()
            .setName(panel.id() + ".csv")
            .setContent(ByteString.copyFromUtf8(readings(panel)))
            .build();
    String name = InProcessServerBuilder.generateName();
    Server server =
        InProcessServerBuilder.forName(name)
            .directExecutor()
            .addService(new ProfileService())
            .build();
    ManagedChannel channel = InProcessChannelBuilder.forName(name).directExecutor().build();
    try {
      server.start();
      return ProfileGrpc.newBlockingStub(channel)
          .buildCalibration(
              BuildCalibrationRequest.newBuilder()
                  .setInput(ReadingsInput.newBuilder().setFile(file))
                  .setSettings(CalibrationSettings.newBuilder().setTarget(target))
                  .build());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      channel.shutdownNow();
      server.shutdownNow();
    }
  }

  /** Four ramps of 256 levels and 9 × 9 × 9 colours, with no noise. */
  private static String readings(IdealPanel panel) {
    Stream<Rgb> ramps =
        IntStream.range(0, 256)
            .mapToObj(i -> i / 255.0)
            .flatMap(
                t -> Stream.of(new Rgb(t, 0, 0), new Rgb(0, t, 0), new Rgb(0, 0, t), Rgb.gray(t)));
    return Stream.concat(ramps, ColorCube.points(9).stream())
        .map(drive -> rounded(drive.toArray(), 255))
        .distinct()
        .map(
            drive -> {
              Xyz light = panel.show(drive);
              return Text.format(
                  "%.0f,%.0f,%.0f,%.7f,%.7f,%.7f\n",
                  255 * drive.red(),
                  255 * drive.green(),
                  255 * drive.blue(),
                  light.x(),
                  light.y(),
                  light.z());
            })
        .collect(Collectors.joining("", "R,G,B,X,Y,Z\n", ""));
  }

  private static IccProfile profile(BuildCalibrationResponse reply, String name) {
    OutputFile file =
        reply.getFilesList().stream()
            .filter(each -> each.getName().equals(name))
            .findFirst()
            .orElseThrow();
    return IccProfile.read(file.getContent().toByteArray(), name);
  }

  private static Pipeline link(BuildCalibrationResponse reply) {
    return profile(reply, "link.icc").link();
  }

  private static Pipeline pair(BuildCalibrationResponse reply) {
    return profile(reply, "target.icc").connect(profile(reply, "display.icc"));
  }

  /** The drive is rounded to levels from 0 to {@code top}, or not at all for zero. */
  private static Display behind(Pipeline route, Display panel, int top) {
    return pixel -> panel.show(rounded(route.apply(pixel.toArray()), top));
  }

  private static Rgb rounded(double[] drive, int top) {
    double[] levels =
        top == 0
            ? drive
            : Arrays.stream(drive).map(level -> Math.rint(level * top) / top).toArray();
    return Rgb.clamped(levels[0], levels[1], levels[2]);
  }

  private static double gray(Display display) {
    return 100
        * GrayResponse.of(
                IntStream.range(0, 18)
                    .mapToDouble(i -> display.show(Rgb.gray(i / 17.0)).y())
                    .toArray())
            .maxJndStepError();
  }

  private static double color(Display display, int levels) {
    return 100 * Objects.requireNonNull(ColorSweeps.of(display, levels)).maxDeviation();
  }
}
