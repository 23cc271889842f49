package org.isolume.cli.render;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.isolume.cli.common.CalibrationFolder;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.UserFiles;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.rendering.RenderingService;
import org.isolume.gateway.rendering.SourceImage;
import org.isolume.gateway.rendering.Windows;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.InstanceSource;
import org.isolume.v1.RenderImageRequest;
import org.isolume.v1.RenderImageResponse;
import org.isolume.v1.RenderedEncoding;
import org.isolume.v1.RenderingGrpc;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume render}. */
@Command(
    name = "render",
    description = "Render a DICOM image as P-Values, or as a display's drive levels.")
public final class RenderCommand implements Callable<Integer> {
  private static final long MAX_FILE_BYTES = 512 << 20;
  private static final long LARGE_FILE_BYTES = 8 << 20;

  @Parameters(paramLabel = "IMAGE.dcm", description = "The image.")
  private Path image = Path.of("");

  @Option(
      names = "--out",
      required = true,
      paramLabel = "F.png",
      description = "The picture to write.")
  private Path out = Path.of("");

  @Option(
      names = "--state",
      paramLabel = "STATE.dcm",
      description = "A presentation state that refers to the image.")
  private @Nullable Path state;

  @Option(
      names = "--graphics-only",
      description =
          "Take the state's graphics, text, overlays and view, and the rest from the image.")
  private boolean graphicsOnly;

  @Option(
      names = "--superimposed",
      paramLabel = "FILE|DIR",
      description =
          "For a blending state, an image to lay over IMAGE.dcm, or a folder of them. Repeatable.")
  private List<Path> superimposed = new ArrayList<>();

  @Option(
      names = "--registration",
      paramLabel = "REG.dcm",
      description = "A spatial registration that the blending state refers to. Repeatable.")
  private List<Path> registrations = new ArrayList<>();

  @Option(
      names = "--calibration",
      paramLabel = "DIR",
      description = "A folder that profile or calibrate wrote.")
  private @Nullable Path calibration;

  @Option(
      names = "--display",
      paramLabel = "DISPLAY",
      description =
          "With --server: use the calibration of the fleet's display with this ID or name.")
  private @Nullable String display;

  @Option(names = "--frame", paramLabel = "N", description = "From 1. Default: the first.")
  private @Nullable Integer frame;

  @Option(names = "--bits", paramLabel = "N", description = "8 (default) or 16.")
  private int bits = 8;

  @Option(
      names = "--window",
      paramLabel = "C,W[,F]",
      description =
          "Replace the VOI: centre, width, and linear, linear-exact or sigmoid. Or auto, or the number or name of one of the image's windows.")
  private @Nullable String window;

  @Option(
      names = "--size",
      paramLabel = "WxH",
      converter = Size.Reader.class,
      description = "Scale to fit this many pixels.")
  private @Nullable Size size;

  @Option(
      names = "--strict",
      description = "Refuse if anything cannot be applied, or the display is not fit to read on.")
  private boolean strict;

  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    RenderImageRequest request = request();
    RenderImageResponse reply;
    try (Connection connection =
        server.connect(channel -> new RenderingService(channel, Optional.empty()).bindService())) {
      reply = RenderingGrpc.newBlockingStub(connection.channel()).renderImage(request);
    }
    UserFiles.write(out, reply.getPicture().getContent().toByteArray());
    RenderImageResponse.Builder summary = reply.toBuilder();
    summary.getPictureBuilder().setName(UserFiles.nameOf(out)).clearContent();
    output.print(summary, () -> text(reply));
    return ExitStatus.OK;
  }

  private RenderImageRequest request() {
    if (frame != null && frame < 1) {
      throw new BadInputException("Frames count from 1.");
    }
    if (display != null && (calibration != null || !server.namesServer())) {
      throw new BadInputException("--display goes with --server, and in place of --calibration.");
    }
    RenderImageRequest.Builder request =
        RenderImageRequest.newBuilder()
            .setEncoding(encoding())
            .setGraphicsOnly(graphicsOnly)
            .setFrame(Objects.requireNonNullElse(frame, 0))
            .setBits(bits)
            .setStrict(strict);
    if (state != null) {
      request.setState(source(state));
    }
    request.setImage(image(request));
    superimposed.forEach(
        path -> filesOf(path).forEach(file -> request.addSuperimposed(source(file))));
    registrations.forEach(file -> request.addRegistrations(source(file)));
    if (calibration != null) {
      request.setCalibration(calibration(calibration));
    }
    if (display != null) {
      request.setDisplayId(display);
    }
    if (window != null) {
      request.setWindow(Windows.parse(window));
    }
    if (size != null) {
      request.setViewportWidth(size.width()).setViewportHeight(size.height());
    }
    return request.build();
  }

  private RenderedEncoding encoding() {
    String name = UserFiles.nameOf(out).toLowerCase(Locale.ROOT);
    if (!name.matches(".*\\.(png|jpe?g)")) {
      throw new BadInputException(
          "The picture's name must end in .png or .jpg, and " + out + " does not.");
    }
    return name.endsWith(".png")
        ? RenderedEncoding.RENDERED_ENCODING_PNG
        : RenderedEncoding.RENDERED_ENCODING_JPEG;
  }

  /** A small file as it is, and of a large one only the frame. */
  private InstanceSource image(RenderImageRequest.Builder request) {
    if (image.toFile().length() < LARGE_FILE_BYTES) {
      return source(image);
    }
    try (InputStream in = Files.newInputStream(image)) {
      return SourceImage.read(in, request.build())
          .map(frame -> frame.toBuilder().setName(UserFiles.nameOf(image)).build())
          .orElseGet(() -> source(image));
    } catch (BadInputException e) {
      throw new BadInputException(UserFiles.nameOf(image) + ": " + e.getMessage(), e);
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + image + ": " + UserFiles.reason(e) + ".", e);
    }
  }

  private static List<Path> filesOf(Path path) {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    try (Stream<Path> files = Files.list(path)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + path + ": " + UserFiles.reason(e) + ".", e);
    }
  }

  private static InstanceSource source(Path file) {
    return InstanceSource.newBuilder()
        .setName(UserFiles.nameOf(file))
        .setContent(content(file))
        .build();
  }

  private static BuildCalibrationResponse calibration(Path folder) {
    BuildCalibrationResponse.Builder calibration =
        CalibrationFolder.read(folder).toBuilder().clearMeasurements();
    Path profile = folder.resolve("display.icc");
    if (Files.exists(profile)) {
      calibration.addFilesBuilder().setName("display.icc").setContent(content(profile));
    }
    return calibration.build();
  }

  private static ByteString content(Path file) {
    return UnsafeByteOperations.unsafeWrap(UserFiles.read(file, MAX_FILE_BYTES));
  }

  private String text(RenderImageResponse reply) {
    StringBuilder text =
        new StringBuilder(
            Text.format(
                "Wrote %s: %d by %d, %d-bit %s%s.\n",
                out,
                reply.getWidth(),
                reply.getHeight(),
                reply.getBits(),
                reply.getValues(),
                reply.getFrames() > 1
                    ? ", frame " + reply.getFrame() + " of " + reply.getFrames()
                    : ""));
    section(text, "Applied", reply.getAppliedList());
    section(text, "NOT APPLIED", reply.getNotAppliedList());
    section(text, "Windows", reply.getWindowsCount() > 1 ? reply.getWindowsList() : List.of());
    section(text, "Notes", reply.getNotesList());
    return text.toString();
  }

  private static void section(StringBuilder text, String title, List<String> lines) {
    if (!lines.isEmpty()) {
      text.append('\n').append(title).append('\n');
      lines.forEach(line -> text.append("  ").append(line).append('\n'));
    }
  }
}
