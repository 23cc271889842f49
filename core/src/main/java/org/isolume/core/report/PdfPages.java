package org.isolume.core.report;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.pdmodel.graphics.image.PDImageXObject;
import org.apache.pdfbox.pdmodel.graphics.state.PDExtendedGraphicsState;
import org.apache.pdfbox.pdmodel.graphics.state.RenderingMode;
import org.apache.pdfbox.util.Matrix;
import org.isolume.core.report.Plot.Point;

/** A4 pages to draw on, in points from the top left, with an embedded font. */
final class PdfPages implements Canvas, AutoCloseable {
  static final float WIDTH = PDRectangle.A4.getWidth();
  static final float HEIGHT = PDRectangle.A4.getHeight();

  private static final String FONT = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";
  private static final int TEXT_COLOR = 0x1C2329;

  private final PDDocument document = new PDDocument();
  private final List<PDPageContentStream> pages = new ArrayList<>();
  private final Map<Double, PDExtendedGraphicsState> opacities = new HashMap<>();
  private final Map<Integer, String> spellings = new HashMap<>();
  private final PDType0Font font;
  private int current;

  private interface Drawing {
    void on(PDPageContentStream page) throws IOException;
  }

  PdfPages(String title) throws IOException {
    try (InputStream in = Objects.requireNonNull(PDDocument.class.getResourceAsStream(FONT))) {
      font = PDType0Font.load(document, in);
    }
    document.getDocumentInformation().setTitle(title);
    document.getDocumentInformation().setProducer("Isolume");
  }

  void addPage() throws IOException {
    PDPage page = new PDPage(PDRectangle.A4);
    document.addPage(page);
    pages.add(new PDPageContentStream(document, page));
    turnTo(pages.size() - 1);
    pages.get(current).transform(new Matrix(1, 0, 0, -1, 0, HEIGHT));
  }

  int pageCount() {
    return pages.size();
  }

  void turnTo(int page) {
    current = page;
  }

  void plot(Plot plot, Point corner, double width) {
    float scale = (float) (width / PlotPainter.WIDTH);
    draw(
        page -> {
          page.transform(new Matrix(scale, 0, 0, scale, (float) corner.x(), (float) corner.y()));
          PlotPainter.paint(plot, this);
        });
  }

  PDImageXObject load(byte[] png) throws IOException {
    return PDImageXObject.createFromByteArray(document, png, "picture");
  }

  void image(PDImageXObject image, Point corner, double scale) {
    float width = (float) (image.getWidth() * scale);
    float height = (float) (image.getHeight() * scale);
    Matrix place =
        new Matrix(width, 0, 0, -height, (float) corner.x(), (float) corner.y() + height);
    draw(page -> page.drawImage(image, place));
  }

  @Override
  public void line(List<Point> points, int color, double width, double opacity, boolean dashed) {
    draw(
        page -> {
          paint(page, color, opacity);
          page.setLineWidth((float) width);
          page.setLineDashPattern(dashed ? new float[] {6, 4} : new float[0], 0);
          path(page, points);
          page.stroke();
        });
  }

  @Override
  public void polygon(List<Point> points, int color, double opacity) {
    draw(
        page -> {
          paint(page, color, opacity);
          path(page, points);
          page.fill();
        });
  }

  @Override
  public void dot(Point centre, double radius, int color) {
    draw(
        page -> {
          page.setLineCapStyle(1);
          line(List.of(centre, centre), color, 2 * radius, 1, false);
        });
  }

  @Override
  public void text(String text, Point at, double size, Anchor anchor, boolean upwards) {
    float back = (float) (width(text, size) * anchor.ordinal() / 2);
    float x = (float) at.x();
    float y = (float) at.y();
    Matrix place =
        upwards ? new Matrix(0, -1, -1, 0, x, y + back) : new Matrix(1, 0, 0, -1, x - back, y);
    show(text, place, size, INK, false);
  }

  void text(String text, Point at, double size, int color, boolean bold) {
    show(text, new Matrix(1, 0, 0, -1, (float) at.x(), (float) at.y()), size, color, bold);
  }

  double width(String text, double size) {
    try {
      return font.getStringWidth(spell(text)) * size / 1000;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  byte[] toBytes() throws IOException {
    for (PDPageContentStream page : pages) {
      page.close();
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    document.save(bytes);
    return bytes.toByteArray();
  }

  @Override
  public void close() throws IOException {
    document.close();
  }

  private void show(String text, Matrix place, double size, int color, boolean bold) {
    draw(
        page -> {
          paint(page, color, 1);
          page.setLineWidth((float) size / 30);
          page.beginText();
          page.setRenderingMode(bold ? RenderingMode.FILL_STROKE : RenderingMode.FILL);
          page.setFont(font, (float) size);
          page.setTextMatrix(place);
          page.showText(spell(text));
          page.endText();
        });
  }

  /** Writes a character that the font lacks as its code point, so that nothing is lost. */
  private String spell(String text) {
    StringBuilder spelled = new StringBuilder();
    text.codePoints().forEach(code -> spelled.append(spellings.computeIfAbsent(code, this::spell)));
    return spelled.toString();
  }

  private String spell(int code) {
    String character = Character.isWhitespace(code) ? " " : Character.toString(code);
    try {
      font.encode(character);
      return character;
    } catch (IOException | IllegalArgumentException e) {
      return String.format(Locale.ROOT, "[U+%04X]", code);
    }
  }

  private void draw(Drawing drawing) {
    PDPageContentStream page = pages.get(current);
    try {
      page.saveGraphicsState();
      drawing.on(page);
      page.restoreGraphicsState();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void paint(PDPageContentStream page, int color, double opacity) throws IOException {
    int rgb = color == INK ? TEXT_COLOR : color;
    float red = (rgb >> 16) / 255f;
    float green = ((rgb >> 8) & 255) / 255f;
    float blue = (rgb & 255) / 255f;
    page.setStrokingColor(red, green, blue);
    page.setNonStrokingColor(red, green, blue);
    if (opacity < 1) {
      page.setGraphicsStateParameters(opacities.computeIfAbsent(opacity, PdfPages::translucent));
    }
  }

  private static PDExtendedGraphicsState translucent(double opacity) {
    PDExtendedGraphicsState state = new PDExtendedGraphicsState();
    state.setStrokingAlphaConstant((float) opacity);
    state.setNonStrokingAlphaConstant((float) opacity);
    return state;
  }

  private static void path(PDPageContentStream page, List<Point> points) throws IOException {
    for (int i = 0; i < points.size(); i++) {
      if (i == 0) {
        page.moveTo((float) points.get(i).x(), (float) points.get(i).y());
      } else {
        page.lineTo((float) points.get(i).x(), (float) points.get(i).y());
      }
    }
  }
}
