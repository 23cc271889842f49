package org.isolume.gateway.rendering;

import io.grpc.Channel;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.gateway.dicom.relay.DicomWeb;
import org.isolume.gateway.dicomio.pixels.PixelData;
import org.isolume.v1.OutputFile;
import org.isolume.v1.RenderImageRequest;
import org.isolume.v1.RenderImageResponse;
import org.isolume.v1.RenderedEncoding;
import org.isolume.v1.RenderingGrpc;

/** The Rendering gRPC service. It keeps nothing that it cannot compute again. */
public final class RenderingService extends RenderingGrpc.RenderingImplBase {
  private final RenderLimits limits = new RenderLimits();
  private final ColorLinks colorLinks = new ColorLinks();
  private final Channel channel;
  private final Pacs pacs;

  /**
   * @param channel reaches the CLUT service, and for a display's ID central QA
   * @param pacs where stored instances come from
   */
  public RenderingService(Channel channel, Optional<DicomWeb> pacs) {
    this.channel = channel;
    this.pacs = new Pacs(pacs);
  }

  @Override
  public void renderImage(RenderImageRequest request, StreamObserver<RenderImageResponse> reply) {
    RenderCalls.unary(reply, () -> limits.withPermit(() -> render(request)));
  }

  private RenderImageResponse render(RenderImageRequest request) {
    check(request);
    int bits = request.getBits() == 0 ? 8 : request.getBits();
    RenderLog renderLog = new RenderLog();
    OutputStage outputStage =
        new OutputStage(channel, colorLinks, calibration(request, renderLog), bits, renderLog);
    Optional<PresentationState> state =
        request.hasState()
            ? Optional.of(InstanceReader.state(request.getState(), pacs))
            : Optional.empty();
    return InstanceReader.named(
        request.getImage(),
        "The image",
        () -> {
          SourceImage image =
              SourceImage.of(request.getImage(), pacs, Math.max(1, request.getFrame()));
          Renderer renderer = new Renderer(request, image, state, renderLog);
          OutputStage.Finished finished = renderer.render(outputStage, pacs);
          if (request.getStrict()) {
            renderLog.requireNothingLeftOut();
          }
          OutputFile file = Encodings.encode(finished, request, bits, renderLog);
          return renderLog
              .reply()
              .setPicture(file)
              .setWidth(finished.picture().width())
              .setHeight(finished.picture().height())
              .setChannels(finished.picture().channels())
              .setBits(bits)
              .setValues(finished.values())
              .setFrame(renderer.frameNumber())
              .setFrames(PixelData.frames(image.header()))
              .build();
        });
  }

  private Optional<DisplayCalibration> calibration(
      RenderImageRequest request, RenderLog renderLog) {
    return switch (request.getDisplayCase()) {
      case CALIBRATION -> Optional.of(DisplayCalibration.of(request.getCalibration()));
      case DISPLAY_ID ->
          Optional.of(
              DisplayCalibration.ofDisplay(
                  channel, request.getDisplayId(), request.getStrict(), renderLog));
      case DISPLAY_NOT_SET -> Optional.empty();
    };
  }

  private static void check(RenderImageRequest request) {
    boolean jpeg = request.getEncoding() == RenderedEncoding.RENDERED_ENCODING_JPEG;
    require(request.hasImage(), "Give an image.");
    require(
        List.of(0, 8, 16).contains(request.getBits()),
        "A rendering has 8 or 16 bits, not " + request.getBits() + ".");
    require(!jpeg || request.getBits() != 16, "JPEG has 8 bits. Ask for PNG to get 16.");
    require(
        request.getQuality() >= 0 && request.getQuality() <= 100,
        "The quality is from 1 to 100, not " + request.getQuality() + ".");
    require(
        request.getViewportWidth() >= 0 && request.getViewportHeight() >= 0,
        "A viewport's size cannot be negative.");
    require(
        !request.getGraphicsOnly() || request.hasState(), "Give the state whose graphics to take.");
    require(
        !request.hasRegion() || !request.hasState(),
        "A state has its own displayed area, so give no region with it.");
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new BadInputException(message);
    }
  }
}
