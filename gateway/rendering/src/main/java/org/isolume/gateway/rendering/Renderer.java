package org.isolume.gateway.rendering;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.render.Frame;
import org.isolume.core.render.Palette;
import org.isolume.core.render.Picture;
import org.isolume.core.render.Scene;
import org.isolume.core.render.Shutter;
import org.isolume.core.render.View;
import org.isolume.core.render.Voi;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.pixels.PixelData;
import org.isolume.gateway.rendering.OutputStage.Finished;
import org.isolume.gateway.rendering.PresentationState.Kind;
import org.isolume.v1.RenderImageRequest;
import org.isolume.v1.VoiWindow;

/** One rendering: the stages of PS3.4 N.2 in their order. */
final class Renderer {
  private final RenderImageRequest request;
  private final PixelData pixels;
  private final RenderSource renderSource;
  private final RenderLog renderLog;

  Renderer(
      RenderImageRequest request,
      DicomFile image,
      Optional<PresentationState> state,
      RenderLog renderLog) {
    this.request = request;
    this.renderLog = renderLog;
    if (PresentationState.isOne(image.dataSet())) {
      throw new BadInputException(
          "It is a presentation state. Give it as the state, with its image.");
    }
    pixels = new PixelData(image);
    renderSource = new RenderSource(image.dataSet(), frameNumber(image.dataSet(), state), state);
  }

  int frameNumber() {
    return renderSource.frame();
  }

  Finished render(OutputStage outputStage) {
    RenderLimits.require(pixels.samples());
    Frame frame = pixels.frame(renderSource.frame() - 1);
    renderLog.applied("Pixels", pixels.describe());
    boolean gray = renderSource.image().text("PhotometricInterpretation").startsWith("MONOCHROME");
    Kind kind =
        renderSource
            .state()
            .map(PresentationState::kind)
            .orElse(gray ? Kind.GRAYSCALE : Kind.COLOR);
    if (gray == (kind == Kind.COLOR)) {
      throw new BadInputException(
          gray
              ? "A colour state cannot be applied to a grayscale image."
              : "A grayscale or pseudo-colour state cannot be applied to a colour image.");
    }
    listWhatIsNotDone(kind);
    if (gray) {
      GrayStages stages = new GrayStages(renderSource, frame, window(), renderLog);
      return kind == Kind.GRAYSCALE
          ? outputStage.grayscale(stages.pValues(), scene(frame))
          : byPalette(
              outputStage,
              stages.pseudoColor(renderSource.state().orElseThrow().attributes()),
              frame);
    }
    if (frame.channels() == 3) {
      return outputStage.trueColor(frame.stretched(), usableProfile(), scene(frame));
    }
    Palette palette = LookupTableReader.palette(renderSource.image(), frame.range());
    renderLog.applied("Palette", palette.describe());
    return byPalette(outputStage, palette.apply(frame), frame);
  }

  private int frameNumber(DataSet image, Optional<PresentationState> state) {
    List<Integer> referred = state.map(given -> given.framesOf(image)).orElse(List.of());
    int number =
        request.getFrame() != 0 ? request.getFrame() : referred.isEmpty() ? 1 : referred.get(0);
    if (number < 1 || number > PixelData.frames(image)) {
      throw new BadInputException(
          Text.format("There is no frame %d: the image has %d.", number, PixelData.frames(image)));
    }
    if (!referred.isEmpty() && !referred.contains(number)) {
      throw new BadInputException("The presentation state does not refer to frame " + number + ".");
    }
    return number;
  }

  private Optional<Voi> window() {
    VoiWindow window = request.getWindow();
    return request.hasWindow()
        ? Optional.of(
            new Voi.Window(
                window.getCenter(), window.getWidth(), Voi.Function.named(window.getFunction())))
        : Optional.empty();
  }

  private Finished byPalette(OutputStage outputStage, Picture colors, Frame frame) {
    if (profile().isPresent()) {
      renderLog.notApplied(
          "ICC profile", "a palette's colours stand for values, and go through the CSDF.");
    }
    return outputStage.palette(colors, scene(frame));
  }

  private Scene scene(Frame frame) {
    Overlays overlays = new Overlays(renderSource, frame);
    Views views = new Views(renderSource, frame, renderLog);
    Shutters shutters = new Shutters(renderSource);
    List<Shutter> shapes = shutters.read(overlays, views.pixelAspect(), renderLog);
    View view = views.read(request);
    RenderLimits.require(view.peakPixels() * frame.channels());
    Layers layers = new Layers(renderSource, renderLog);
    layers.addOverlays(overlays, shutters.bitmapGroup());
    layers.addAnnotations(view);
    return new Scene(shapes, shutters.color(), view, layers.marks());
  }

  /** The state's, the image's, or that of the frame's optical path. */
  private Optional<ByteString> profile() {
    DataSet image = renderSource.image();
    String path =
        renderSource.group("OpticalPathIdentificationSequence").text("OpticalPathIdentifier");
    List<DataSet> paths = image.items("OpticalPathSequence");
    int framesPerPath = Math.max(1, PixelData.frames(image) / Math.max(1, paths.size()));
    return Stream.of(
            renderSource.state().map(PresentationState::attributes).stream(),
            Stream.of(image),
            paths.stream().filter(each -> each.text("OpticalPathIdentifier").equals(path)),
            paths.stream().skip((renderSource.frame() - 1) / framesPerPath))
        .flatMap(Function.identity())
        .filter(source -> source.has("ICCProfile"))
        .findFirst()
        .map(source -> ByteString.copyFrom(source.bytes("ICCProfile")));
  }

  private Optional<ByteString> usableProfile() {
    Optional<ByteString> usable =
        profile().flatMap(given -> renderLog.attempt("ICC profile", () -> checked(given)));
    String label = renderSource.image().text("ColorSpace");
    if (usable.isEmpty()) {
      renderLog.note("With no ICC profile to go by, the pixels are taken to be sRGB.");
      if (!label.isEmpty() && !label.equals("SRGB")) {
        renderLog.notApplied("ColorSpace " + Text.quote(label), "it comes with no profile.");
      }
    }
    return usable;
  }

  private static ByteString checked(ByteString profile) {
    if (IccProfile.read(profile.toByteArray(), "It").toPcs().grayInput()) {
      throw new BadInputException("It is for gray pixels.");
    }
    return profile;
  }

  private void listWhatIsNotDone(Kind kind) {
    DataSet image = renderSource.image();
    DataSet shownBy = renderSource.state().map(PresentationState::attributes).orElse(image);
    if (shownBy.has("MaskSubtractionSequence")
        && !shownBy.text("RecommendedViewingMode").equals("NAT")) {
      renderLog.notApplied("Mask subtraction", "the frame is shown unsubtracted.");
    }
    if (kind == Kind.COLOR && request.hasWindow()) {
      renderLog.notApplied("Window", "it is for grayscale images.");
    }
    if (kind == Kind.GRAYSCALE
        && renderSource.state().isEmpty()
        && (image.has("RedPaletteColorLookupTableDescriptor")
            || image.has("EnhancedPaletteColorLookupTableSequence"))) {
      renderLog.notApplied("Supplemental palette", "the image is shown in gray.");
    }
    if (image.has("TotalPixelMatrixColumns") && PixelData.frames(image) > 1) {
      renderLog.note("A frame of a slide is one of its tiles.");
    }
  }
}
