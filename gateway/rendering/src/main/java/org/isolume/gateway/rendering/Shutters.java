package org.isolume.gateway.rendering;

import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.render.Shutter;
import org.isolume.gateway.dicomio.DataSet;

/** Reads display shutters (PS3.3 C.7.6.11 and C.7.6.15), which count pixels from 1, row first. */
final class Shutters {
  private static final int MAX_VERTICES = 4096;

  private final DataSet source;

  Shutters(RenderSource renderSource) {
    source = renderSource.stateOr("FrameDisplayShutterSequence");
  }

  Rgb color() {
    return AnnotationColors.choose(
            AnnotationColors.lab(source, "ShutterPresentationColorCIELabValue"),
            source,
            "ShutterPresentationValue")
        .orElse(Rgb.BLACK);
  }

  /** The overlay group that is a shutter and so not to be drawn, or 0. */
  int bitmapGroup() {
    return source.texts("ShutterShape").contains("BITMAP")
        ? source.integer("ShutterOverlayGroup", 0)
        : 0;
  }

  List<Shutter> read(Overlays overlays, double pixelAspect, RenderLog renderLog) {
    List<Shutter> shutters = new ArrayList<>();
    for (String shape : new LinkedHashSet<>(source.texts("ShutterShape"))) {
      renderLog
          .attempt("Shutter " + Text.quote(shape), () -> shutter(shape, overlays, pixelAspect))
          .ifPresent(
              shutter -> {
                shutters.add(shutter);
                renderLog.applied("Shutter", shape);
              });
    }
    return shutters;
  }

  private Shutter shutter(String shape, Overlays overlays, double pixelAspect) {
    return switch (shape) {
      case "RECTANGULAR" ->
          new Shutter.Rectangular(
              number("ShutterLeftVerticalEdge", 0) - 1,
              number("ShutterUpperHorizontalEdge", 0) - 1,
              number("ShutterRightVerticalEdge", 0) - 1,
              number("ShutterLowerHorizontalEdge", 0) - 1);
      case "CIRCULAR" ->
          new Shutter.Circular(
              number("CenterOfCircularShutter", 1) - 1,
              number("CenterOfCircularShutter", 0) - 1,
              number("RadiusOfCircularShutter", 0),
              pixelAspect);
      case "POLYGONAL" -> new Shutter.Polygonal(vertices());
      case "BITMAP" ->
          new Shutter.Bitmap(
              Optional.of(bitmapGroup())
                  .filter(Overlays.GROUPS::contains)
                  .flatMap(overlays::read)
                  .orElseThrow(() -> new BadInputException("it names no overlay for this frame.")));
      default -> throw new BadInputException("there is no such shape.");
    };
  }

  private List<Point2D> vertices() {
    double[] pairs = source.numbers("VerticesOfThePolygonalShutter");
    if (pairs.length < 6 || pairs.length > 2 * MAX_VERTICES || pairs.length % 2 != 0) {
      throw new BadInputException("it needs 3 to " + MAX_VERTICES + " whole vertices.");
    }
    return IntStream.range(0, pairs.length / 2)
        .<Point2D>mapToObj(i -> new Point2D.Double(pairs[2 * i + 1] - 1, pairs[2 * i] - 1))
        .toList();
  }

  private int number(String name, int index) {
    double[] numbers = source.numbers(name);
    if (index >= numbers.length) {
      throw new BadInputException(name + " is missing.");
    }
    return (int) numbers[index];
  }
}
