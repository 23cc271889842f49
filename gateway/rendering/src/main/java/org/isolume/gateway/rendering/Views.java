package org.isolume.gateway.rendering;

import java.awt.Rectangle;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.render.Frame;
import org.isolume.core.render.View;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.v1.ImageRegion;
import org.isolume.v1.RenderImageRequest;

/** Reads the displayed area, rotation and flip. */
final class Views {
  /** Spacings this close to each other are rounding, not worth resampling for. */
  private static final double SQUARE_ENOUGH = 0.005;

  private final RenderSource renderSource;
  private final Rectangle whole;
  private final DataSet selection;
  private final RenderLog renderLog;

  Views(RenderSource renderSource, Frame frame, RenderLog renderLog) {
    this.renderSource = renderSource;
    this.renderLog = renderLog;
    whole = new Rectangle(frame.width(), frame.height());
    selection =
        renderSource.stateItems("DisplayedAreaSelectionSequence").stream()
            .findFirst()
            .orElseGet(DataSet::new);
  }

  /** A pixel's height over its width. */
  double pixelAspect() {
    return Stream.of(
            selection.numbers("PresentationPixelSpacing"),
            selection.numbers("PresentationPixelAspectRatio"),
            renderSource.group("PixelMeasuresSequence").numbers("PixelSpacing"),
            renderSource.image().numbers("ImagerPixelSpacing"),
            renderSource.image().numbers("PixelAspectRatio"))
        .filter(pair -> pair.length == 2 && pair[0] > 0 && pair[1] > 0)
        .map(pair -> pair[0] / pair[1])
        .findFirst()
        .filter(aspect -> Math.abs(aspect - 1) > SQUARE_ENOUGH)
        .orElse(1.0);
  }

  View read(RenderImageRequest request) {
    View view =
        renderSource
            .state()
            .map(state -> ofState(state.attributes()))
            .orElseGet(() -> ofRegion(request.getRegion()));
    if (!view.area().equals(whole)) {
      Rectangle area = view.area();
      renderLog.applied(
          "Displayed area",
          Text.format(
              "%d by %d pixels from column %d, row %d",
              area.width, area.height, area.x + 1, area.y + 1));
    }
    if (view.quarterTurns() != 0) {
      renderLog.applied("Rotation", 90 * view.quarterTurns() + " degrees clockwise");
    }
    if (view.flipped()) {
      renderLog.applied("Flip", "left for right");
    }
    if (pixelAspect() != 1) {
      renderLog.applied("Pixel aspect ratio", Text.number(pixelAspect()));
    }
    View fitted = view.fitted(request.getViewportWidth(), request.getViewportHeight());
    if (fitted.scales()) {
      renderLog.applied("Scaling", "bilinear, to " + fitted.width() + " by " + fitted.height());
    }
    if (!fitted.equals(view) && selection.text("PresentationSizeMode").equals("MAGNIFY")) {
      renderLog.notApplied("Magnification", "the viewport sets the size.");
    }
    return fitted;
  }

  private View ofRegion(ImageRegion region) {
    Rectangle area =
        new Rectangle(
            region.getLeft(),
            region.getTop(),
            region.getWidth() == 0 ? whole.width - region.getLeft() : Math.abs(region.getWidth()),
            region.getHeight() == 0
                ? whole.height - region.getTop()
                : Math.abs(region.getHeight()));
    if (!area.intersects(whole)) {
      throw new BadInputException(
          Text.format("The region lies outside the image of %d by %d.", whole.width, whole.height));
    }
    boolean upsideDown = region.getHeight() < 0;
    return View.of(
        area, upsideDown ? 2 : 0, upsideDown != (region.getWidth() < 0), pixelAspect(), 1);
  }

  private View ofState(DataSet state) {
    int rotation = state.integer("ImageRotation", 0);
    if (!List.of(0, 90, 180, 270).contains(rotation)) {
      throw new BadInputException("ImageRotation is " + rotation + ", not 0, 90, 180 or 270.");
    }
    return View.of(
        area(),
        rotation / 90,
        state.text("ImageHorizontalFlip").equals("Y"),
        pixelAspect(),
        magnification());
  }

  /** The corners are in the image's own pixels, whichever of them ends up at the top left. */
  private Rectangle area() {
    double[] one = selection.numbers("DisplayedAreaTopLeftHandCorner");
    double[] other = selection.numbers("DisplayedAreaBottomRightHandCorner");
    if (one.length != 2 || other.length != 2) {
      renderLog.note("The state gives no displayed area for this frame, so all of it is shown.");
      return whole;
    }
    if (selection.text("PixelOriginInterpretation").equals("VOLUME")
        && renderSource.image().has("TotalPixelMatrixColumns")) {
      renderLog.notApplied("Displayed area", "it is on the whole slide, and one tile is rendered.");
      return whole;
    }
    return new Rectangle(
        (int) (Math.min(one[0], other[0]) - 1),
        (int) (Math.min(one[1], other[1]) - 1),
        (int) (Math.abs(one[0] - other[0]) + 1),
        (int) (Math.abs(one[1] - other[1]) + 1));
  }

  private double magnification() {
    String mode = selection.text("PresentationSizeMode");
    double ratio = selection.number("PresentationPixelMagnificationRatio", 0);
    if (mode.equals("MAGNIFY") && ratio > 0) {
      return ratio;
    }
    if (!mode.isEmpty() && !mode.equals("SCALE TO FIT")) {
      renderLog.notApplied(
          "Size mode " + Text.quote(mode),
          mode.equals("TRUE SIZE")
              ? "the size of the display's pixels is not known."
              : "it gives no usable size.");
    }
    return 1;
  }
}
