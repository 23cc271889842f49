package org.isolume.gateway.rendering;

import java.awt.BasicStroke;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Line2D;
import java.awt.geom.PathIterator;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.render.GraphicType;
import org.isolume.core.render.Mark;
import org.isolume.core.render.TextBlock;
import org.isolume.core.render.View;
import org.isolume.gateway.dicomio.DataSet;
import org.jspecify.annotations.Nullable;

/** Turns graphic and text objects (PS3.3 C.10.5) into figures on the finished picture. */
final class Annotations {
  private static final double MAX_COORDINATE = 1e6;
  private static final int MAX_POINTS = 100_000;
  private static final int MAX_LETTERS = 4096;
  private static final double SMALLEST_TEXT = 9;
  private static final double WIDEST_LINE = 100;
  private static final int POINT_WIDTHS = 5;
  private static final double HALO_OPACITY = 0.75;

  /** Seconds of drawing, in pixels filled; a point, a pixel of line and a letter each cost more. */
  private static final double MAX_WORK = 1e9;

  private static final int POINT_WORK = 2000;
  private static final int LINE_WORK = 300;
  private static final int LETTER_WORK = 40_000;

  private final View view;
  private final RenderLog renderLog;
  private final Rectangle picture;
  private final double lineWidth;
  private final double textSize;
  private double work;

  Annotations(View view, RenderLog renderLog) {
    this.view = view;
    this.renderLog = renderLog;
    picture = new Rectangle(view.width(), view.height());
    int side = Math.min(view.width(), view.height());
    lineWidth = Math.max(1, Math.rint(side / 800.0));
    textSize = Math.max(12, side / 40.0);
  }

  List<Mark> graphic(DataSet object, Rgb layerColor) {
    String typeName = object.text("GraphicType");
    GraphicType type =
        Arrays.stream(GraphicType.values())
            .filter(each -> each.name().equals(typeName))
            .findFirst()
            .orElseThrow(
                () -> new BadInputException("there is no type " + Text.quote(typeName) + "."));
    Shape path =
        transform(object, "GraphicAnnotationUnits")
            .createTransformedShape(type.path(points(object, "GraphicData")));
    DataSet line = style(object, "LineStyleSequence");
    Rgb color = AnnotationColors.lab(line, "PatternOnColorCIELabValue").orElse(layerColor);
    List<Mark> marks = new ArrayList<>();
    if (object.text("GraphicFilled").equals("Y")) {
      DataSet fill = style(object, "FillStyleSequence");
      marks.add(
          new Mark.Figure(
              path,
              AnnotationColors.lab(fill, "PatternOnColorCIELabValue").orElse(color),
              opacity(fill)));
    }
    double width = Math.max(1, Math.min(WIDEST_LINE, line.number("LineThickness", lineWidth)));
    boolean point = type == GraphicType.POINT;
    boolean dashed = !point && line.text("LineDashingStyle").equals("DASHED");
    marks.add(
        new Mark.Figure(
            stroke(path, point ? POINT_WIDTHS * width : width, dashed), color, opacity(line)));
    return marks;
  }

  List<Mark> text(DataSet object, Rgb layerColor) {
    String text = object.text("UnformattedTextValue");
    if (text.length() > MAX_LETTERS) {
      throw new BadInputException("it has more than " + MAX_LETTERS + " characters.");
    }
    spend((double) LETTER_WORK * text.length());
    TextBlock block = TextBlock.of(text);
    if (!block.complete()) {
      renderLog.notApplied(
          "Some characters of the text", "no font here has them, so they are boxes.");
    }
    Rgb color =
        AnnotationColors.lab(style(object, "TextStyleSequence"), "TextColorCIELabValue")
            .orElse(layerColor);
    Optional<Point2D> anchor =
        object.has("AnchorPoint")
            ? Optional.of(place(object, "AnchorPoint", "AnchorPointAnnotationUnits"))
            : Optional.empty();
    Rectangle2D box = new Rectangle2D.Double();
    double size = textSize;
    if (object.has("BoundingBoxTopLeftHandCorner") || anchor.isEmpty()) {
      String units = "BoundingBoxAnnotationUnits";
      box.setFrameFromDiagonal(
          place(object, "BoundingBoxTopLeftHandCorner", units),
          place(object, "BoundingBoxBottomRightHandCorner", units));
      // Text that overflows its box is better than text that cannot be read.
      double fitting = block.sizeToFit(box);
      size = fitting > SMALLEST_TEXT ? Math.min(2 * textSize, fitting) : SMALLEST_TEXT;
    } else {
      Point2D beside =
          new Point2D.Double(anchor.get().getX() + size, anchor.get().getY() + size / 2);
      box = block.boxAt(beside, size, picture.outcode(anchor.get()) == 0 ? picture : unbounded());
    }
    double justification =
        Math.max(
                0,
                List.of("LEFT", "CENTER", "RIGHT")
                    .indexOf(object.text("BoundingBoxTextHorizontalJustification")))
            / 2.0;
    Shape letters = block.outline(box, size, justification);
    spendOnArea(letters);
    // The halo keeps white text legible on white.
    Shape halo = pen(size / 6, null).createStrokedShape(letters);
    List<Mark> marks = new ArrayList<>();
    marks.add(new Mark.Figure(halo, color.equals(Rgb.BLACK) ? Rgb.WHITE : Rgb.BLACK, HALO_OPACITY));
    marks.add(new Mark.Figure(letters, color, 1));
    if (anchor.isPresent() && object.text("AnchorPointVisibility").equals("Y")) {
      marks.add(new Mark.Figure(stroke(leader(anchor.get(), box), lineWidth, false), color, 1));
    }
    return marks;
  }

  private static Rectangle2D unbounded() {
    return new Rectangle2D.Double(
        -MAX_COORDINATE, -MAX_COORDINATE, 2 * MAX_COORDINATE, 2 * MAX_COORDINATE);
  }

  /** From the anchor to the nearest point of the text's box. */
  private static Shape leader(Point2D anchor, Rectangle2D box) {
    return new Line2D.Double(
        anchor.getX(),
        anchor.getY(),
        Math.max(box.getMinX(), Math.min(box.getMaxX(), anchor.getX())),
        Math.max(box.getMinY(), Math.min(box.getMaxY(), anchor.getY())));
  }

  /** A style's item, with whatever it asks beyond colour, opacity, thickness and dashes listed. */
  private DataSet style(DataSet object, String sequence) {
    DataSet style = object.item(sequence).orElseGet(DataSet::new);
    List<String> plain = List.of("", "N", "OFF", "SOLID", "LEFT", "TOP");
    for (String name :
        List.of(
            "ShadowStyle",
            "FillMode",
            "Bold",
            "Italic",
            "Underlined",
            "FontName",
            "CSSFontName",
            "HorizontalAlignment",
            "VerticalAlignment")) {
      if (!plain.contains(style.text(name))) {
        renderLog.notApplied(name + " " + Text.quote(style.text(name)), "it is drawn plainly.");
      }
    }
    if (style.has("LinePattern")) {
      renderLog.notApplied("LinePattern", "dashes are drawn evenly.");
    }
    return style;
  }

  private static double opacity(DataSet style) {
    return Math.max(0, Math.min(1, style.number("PatternOnOpacity", 1)));
  }

  private Shape stroke(Shape path, double width, boolean dashed) {
    double[] next = new double[6];
    Point2D last = null;
    for (PathIterator step = path.getPathIterator(null, 1); !step.isDone(); step.next()) {
      step.currentSegment(next);
      spend(POINT_WORK + (last == null ? 0 : LINE_WORK * last.distance(next[0], next[1])));
      last = new Point2D.Double(next[0], next[1]);
    }
    spendOnArea(path);
    return pen(width, dashed ? new float[] {(float) (4 * width)} : null).createStrokedShape(path);
  }

  private static BasicStroke pen(double width, float @Nullable [] dashes) {
    return new BasicStroke(
        (float) width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND, 1, dashes, 0);
  }

  private void spendOnArea(Shape shape) {
    Rectangle2D inside = shape.getBounds2D().createIntersection(picture);
    spend(inside.isEmpty() ? 0 : inside.getWidth() * inside.getHeight());
  }

  private void spend(double more) {
    work += more;
    if (work > MAX_WORK) {
      throw new BadInputException("it is past the limit on how much one frame may have drawn.");
    }
  }

  private Point2D place(DataSet object, String name, String units) {
    List<Point2D> points = points(object, name);
    if (points.size() != 1) {
      throw new BadInputException(name + " must be one point.");
    }
    return transform(object, units).transform(points.get(0), null);
  }

  private AffineTransform transform(DataSet object, String units) {
    return switch (object.text(units)) {
      case "PIXEL" -> view.fromImage();
      case "DISPLAY" -> AffineTransform.getScaleInstance(view.width(), view.height());
      default ->
          throw new BadInputException(
              units + " is " + Text.quote(object.text(units)) + ", not PIXEL or DISPLAY.");
    };
  }

  private static List<Point2D> points(DataSet object, String name) {
    double[] pairs = object.numbers(name);
    if (pairs.length % 2 != 0
        || pairs.length > 2 * MAX_POINTS
        || Arrays.stream(pairs).anyMatch(value -> Math.abs(value) > MAX_COORDINATE)) {
      throw new BadInputException(
          name + " is not a list of at most " + MAX_POINTS + " points near the image.");
    }
    return IntStream.range(0, pairs.length / 2)
        .<Point2D>mapToObj(i -> new Point2D.Double(pairs[2 * i], pairs[2 * i + 1]))
        .toList();
  }
}
