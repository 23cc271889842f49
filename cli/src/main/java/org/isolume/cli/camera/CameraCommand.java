package org.isolume.cli.camera;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.StudyOutput;
import org.isolume.cli.common.UserFiles;
import org.isolume.core.BadInputException;
import org.isolume.v1.AssessCameraRequest;
import org.isolume.v1.AssessCameraResponse;
import org.isolume.v1.CameraGrpc;
import org.isolume.v1.OutputFile;
import org.isolume.v1.PhotoPoint;
import org.isolume.v1.SceneViewing;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume camera}. */
@Command(
    name = "camera",
    description = "Measure a camera's colour error on a 24-patch chart, and fit an ICC profile.")
public final class CameraCommand implements Callable<Integer> {
  private static final int MAX_PHOTO_BYTES = 90 << 20;
  private static final int MAX_REFERENCE_BYTES = 4 << 20;

  @Parameters(index = "0", paramLabel = "PHOTO", description = "A PNG, TIFF or JPEG photograph.")
  private Path photo = Path.of("");

  @Option(
      names = "--reference",
      required = true,
      paramLabel = "FILE",
      description = "The chart's spectra, Lab or XYZ, as CGATS, CSV or xlsx.")
  private Path reference = Path.of("");

  @Option(
      names = "--corners",
      split = "[,; ]+",
      splitSynopsisLabel = ",",
      arity = "1..4",
      paramLabel = "X,Y",
      description = "The four outer corners of the patches, in pixels. Default: find the chart.")
  private List<Double> corners = new ArrayList<>();

  @Option(
      names = "--illuminant",
      paramLabel = "NAME",
      description =
          "The light on the chart: A, C, D50, D55, D65, D75, E, F2, F7, F11, LED-B1 to LED-B5, LED-BH1, LED-RGB1, LED-V1 or LED-V2. Default: D65.")
  private String illuminant = "";

  @Option(
      names = "--lamp",
      paramLabel = "FILE",
      description =
          "In place of --illuminant: the lamp's spectrum, as wavelength and power, or as .sp.")
  private @Nullable Path lamp;

  @Option(
      names = "--flat",
      paramLabel = "PHOTO",
      description = "A gray card in the chart's place, which shows how the light falls.")
  private @Nullable Path flat;

  @Option(names = "--skin", description = "Give the two skin patches three times the weight.")
  private boolean skin;

  @Option(
      names = "--force",
      description = "Write the profile even of a photograph that is too poor.")
  private boolean force;

  @Option(
      names = "--reference-white",
      paramLabel = "NAME",
      description = "The illuminant of a Lab or XYZ reference. Default: D50.")
  private String referenceWhite = "";

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write camera.icc and patches.png to this folder.")
  private @Nullable Path out;

  @Option(
      names = "--render",
      description =
          "Also write rendered.png: the corrected scene for an sRGB display, by CIECAM02.")
  private boolean render;

  @Option(
      names = "--adapting-luminance",
      paramLabel = "CD_M2",
      description = "The scene's La, for --render. Default: 781.")
  private double adaptingLuminance;

  @Option(
      names = "--background",
      paramLabel = "PERCENT",
      description = "The scene's Yb, for --render. Default: 20.")
  private double background;

  @Option(
      names = "--shadow-background",
      paramLabel = "PERCENT",
      description = "A second Yb for the shadows, which a low one such as 2 lightens.")
  private double shadowBackground;

  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private StudyOutput output = new StudyOutput();

  @Override
  public Integer call() {
    if (out != null) {
      UserFiles.requireFolder(out);
    }
    AssessCameraRequest request = request();
    try (Connection connection = server.connect()) {
      AssessCameraResponse reply =
          CameraGrpc.newBlockingStub(connection.channel()).assessCamera(request);
      String text = reply.getReports(0).getContent().toStringUtf8();
      if (out != null) {
        UserFiles.writeAll(out, reply.getFilesList());
        text +=
            reply.getFilesList().stream()
                .map(OutputFile::getName)
                .collect(Collectors.joining(", ", "\nWrote ", " to " + out + "."));
      }
      output.finish(reply.toBuilder().clearFiles().clearReports(), reply.getReportsList(), text);
      if (out != null && reply.getFaultsCount() > 0 && !force) {
        throw new BadInputException(
            "No profile was written. "
                + String.join(" ", reply.getFaultsList())
                + " --force writes one all the same.");
      }
      return ExitStatus.OK;
    }
  }

  private AssessCameraRequest request() {
    if (!corners.isEmpty() && corners.size() != 8) {
      throw new BadInputException(
          "--corners takes four pairs X,Y, not " + corners.size() + " numbers.");
    }
    SceneViewing viewing =
        SceneViewing.newBuilder()
            .setAdaptingLuminance(adaptingLuminance)
            .setBackgroundPercent(background)
            .setShadowBackgroundPercent(shadowBackground)
            .build();
    AssessCameraRequest.Builder request =
        AssessCameraRequest.newBuilder()
            .addAllReportFormats(output.formats())
            .setSkin(skin)
            .setForce(force)
            .setIlluminant(illuminant)
            .setReferenceWhite(referenceWhite);
    if (lamp != null) {
      request.setLamp(content(lamp, MAX_REFERENCE_BYTES)).setLampName(UserFiles.nameOf(lamp));
    }
    if (flat != null) {
      request.setFlat(content(flat, MAX_PHOTO_BYTES)).setFlatName(UserFiles.nameOf(flat));
    }
    if (render || !viewing.equals(SceneViewing.getDefaultInstance())) {
      if (out == null) {
        throw new BadInputException("Rendering needs --out, the folder for rendered.png.");
      }
      request.setRendering(viewing);
    }
    for (int i = 0; i < corners.size(); i += 2) {
      request.addCorners(PhotoPoint.newBuilder().setX(corners.get(i)).setY(corners.get(i + 1)));
    }
    return request
        .setPhoto(content(photo, MAX_PHOTO_BYTES))
        .setPhotoName(UserFiles.nameOf(photo))
        .setReference(content(reference, MAX_REFERENCE_BYTES))
        .setReferenceName(UserFiles.nameOf(reference))
        .build();
  }

  private static ByteString content(Path file, int maxBytes) {
    byte[] bytes = UserFiles.read(file, maxBytes);
    if (bytes.length == 0) {
      throw new BadInputException(file + " is empty.");
    }
    return ByteString.copyFrom(bytes);
  }
}
