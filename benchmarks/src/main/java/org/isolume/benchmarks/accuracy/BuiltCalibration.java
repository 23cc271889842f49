package org.isolume.benchmarks.accuracy;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.clut.CubeReader;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.colorqa.ColorSweeps;
import org.isolume.core.display.Display;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.qa.GrayResponse;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.services.profile.PatchesService;
import org.isolume.services.profile.ProfileService;
import org.isolume.testing.InProcessServices;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.PatchesGrpc;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.ProposePatchesRequest;
import org.isolume.v1.ReadingsFile;
import org.isolume.v1.ReadingsInput;

/** The profile service's reply, and what a panel shows through each of its files. */
record BuiltCalibration(BuildCalibrationResponse reply) {
  private static final InProcessServices SERVICES =
      new InProcessServices(new ProfileService(), new PatchesService());

  /**
   * @param meter is asked once for each patch, in order
   * @param patches whole 8-bit levels
   */
  static BuiltCalibration of(Display meter, List<Rgb> patches, CalibrationSettings.Builder asked) {
    return of(
        BuildCalibrationRequest.newBuilder().setSettings(asked).setInput(read(meter, patches)));
  }

  /** Built again with the second round that the service proposes. */
  BuiltCalibration refined(Display meter) {
    List<Rgb> patches =
        PatchesGrpc.newBlockingStub(SERVICES.channel())
            .proposePatches(ProposePatchesRequest.newBuilder().setCalibration(reply).build())
            .getPatchesList()
            .stream()
            .map(MeasurementMessages::drive)
            .toList();
    return of(
        BuildCalibrationRequest.newBuilder()
            .setSettings(reply.getSettings())
            .setInput(ReadingsInput.newBuilder().setMeasurements(reply.getMeasurements()))
            .addMoreInputs(read(meter, patches)));
  }

  private static BuiltCalibration of(BuildCalibrationRequest.Builder request) {
    return new BuiltCalibration(
        ProfileGrpc.newBlockingStub(SERVICES.channel()).buildCalibration(request.build()));
  }

  private static ReadingsInput read(Display meter, List<Rgb> patches) {
    String readings =
        patches.stream()
            .map(
                drive -> {
                  Xyz light = meter.show(drive);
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
    return ReadingsInput.newBuilder()
        .setFile(
            ReadingsFile.newBuilder()
                .setName("readings.csv")
                .setContent(ByteString.copyFromUtf8(readings)))
        .build();
  }

  /** The worst JND step's error, in percent. */
  static double gray(Display display, int levels) {
    return 100
        * GrayResponse.of(
                IntStream.range(0, levels)
                    .mapToDouble(i -> display.show(Rgb.gray(i / (levels - 1.0))).y())
                    .toArray())
            .maxJndStepError();
  }

  /** The worst CIEDE2000 step's error, in percent. */
  static double color(Display display, int levels) {
    return 100 * Objects.requireNonNull(ColorSweeps.of(display, levels)).maxDeviation();
  }

  IccProfile profile(String name) {
    return IccProfile.read(file(name), name);
  }

  Display link(Display panel) {
    return behind(profile("link.icc").link(), panel);
  }

  Display pair(Display panel) {
    return behind(profile("target.icc").connect(profile("display.icc")), panel);
  }

  Display cube(Display panel) {
    return behind(CubeReader.read(file("link.cube"), "link.cube"), panel);
  }

  Display table(Display panel) {
    VideoLut table =
        new VideoLut(
            reply.getTableList().stream()
                .map(drive -> new Rgb(drive.getRed(), drive.getGreen(), drive.getBlue()))
                .toList());
    return pixel -> panel.show(table.apply(pixel));
  }

  private byte[] file(String name) {
    return reply.getFilesList().stream()
        .filter(each -> each.getName().equals(name))
        .findFirst()
        .orElseThrow()
        .getContent()
        .toByteArray();
  }

  private static Display behind(Pipeline route, Display panel) {
    return pixel -> {
      double[] drive = route.apply(pixel.toArray());
      return panel.show(Rgb.clamped(drive[0], drive[1], drive[2]));
    };
  }
}
