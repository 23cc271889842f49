package org.isolume.core.report;

import java.awt.geom.AffineTransform;
import java.awt.geom.PathIterator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.PDPageContentStream.AppendMode;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.graphics.image.PDImageXObject;
import org.apache.pdfbox.pdmodel.graphics.state.PDExtendedGraphicsState;
import org.apache.pdfbox.pdmodel.graphics.state.RenderingMode;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.outline.PDDocumentOutline;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.outline.PDOutlineItem;
import org.apache.pdfbox.util.Matrix;
import org.isolume.core.report.Plot.Point;
import org.jspecify.annotations.Nullable;

/** A4 pages to draw on, in points from the top left, with an embedded font. */
final class PdfPages implements Canvas, AutoCloseable {
  static final float WIDTH = PDRectangle.A4.getWidth();
  static final float HEIGHT = PDRectangle.A4.getHeight();

  static final int MUTED = 0x56616B;

  private static final int TEXT_COLOR = 0x1C2329;

  private final PDDocument document = new PDDocument();
  private final Map<Double, PDExtendedGraphicsState> opacities = new HashMap<>();
  private final List<PDPage> pages = new ArrayList<>();
  private final PdfText text;

  /** Only the page in hand is open, since each stream holds a compressor's memory. */
  private @Nullable PDPageContentStream stream;

  private interface Drawing {
    void on(PDPageContentStream page) throws IOException;
  }

  PdfPages(String title) throws IOException {
    text = new PdfText(document);
    document.getDocumentInformation().setTitle(title);
    document.getDocumentInformation().setProducer("Isolume");
  }

  static int color(Block.Tone tone) {
    return switch (tone) {
      case PLAIN -> INK;
      case GOOD -> 0x17683A;
      case CAUTION -> 0x855700;
      case BAD -> 0xB3261E;
    };
  }

  PdfText text() {
    return text;
  }

  void addPage() {
    PDPage page = new PDPage(PDRectangle.A4);
    document.addPage(page);
    pages.add(page);
    turnTo(pages.size() - 1);
  }

  /** Lists the last page in the document's outline. */
  void bookmark(String title) {
    if (document.getDocumentCatalog().getDocumentOutline() == null) {
      document.getDocumentCatalog().setDocumentOutline(new PDDocumentOutline());
    }
    PDOutlineItem item = new PDOutlineItem();
    item.setTitle(title);
    item.setDestination(pages.get(pages.size() - 1));
    document.getDocumentCatalog().getDocumentOutline().addLast(item);
  }

  int pageCount() {
    return pages.size();
  }

  void turnTo(int index) {
    try {
      closePage();
      PDPageContentStream page =
          new PDPageContentStream(document, pages.get(index), AppendMode.APPEND, true, true);
      page.transform(new Matrix(1, 0, 0, -1, 0, HEIGHT));
      stream = page;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Draws with the origin at a corner, and at another scale. */
  void scaled(Point corner, double scale, Runnable drawing) {
    float factor = (float) scale;
    draw(
        page -> {
          page.transform(new Matrix(factor, 0, 0, factor, (float) corner.x(), (float) corner.y()));
          drawing.run();
        });
  }

  void plot(Plot plot, PlotPainter.Size size, Point corner, double width) {
    scaled(corner, width / size.width(), () -> PlotPainter.paint(plot, size, this));
  }

  PDImageXObject load(byte[] png) {
    try {
      return PDImageXObject.createFromByteArray(document, png, "picture");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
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
          if (dashed) {
            page.setLineDashPattern(new float[] {6, 4}, 0);
          }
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
  public void text(String words, Point at, double size, Anchor anchor, boolean upwards) {
    double back = text.width(words, size) * anchor.ordinal() / 2;
    if (upwards) {
      draw(
          page -> {
            page.transform(new Matrix(0, -1, 1, 0, (float) at.x(), (float) at.y()));
            write(words, new Point(-back, 0), size, INK, false);
          });
    } else {
      write(words, new Point(at.x() - back, at.y()), size, INK, false);
    }
  }

  /** Writes one line, from the left end of its baseline. */
  void write(String words, Point at, double size, int color, boolean bold) {
    draw(
        page -> {
          paint(page, color, 1);
          if (bold) {
            page.setLineWidth((float) size / 32);
          }
          double x = at.x();
          for (PdfText.Run run : text.runs(words)) {
            Point start = new Point(x, at.y());
            SystemFonts.Outline outline = run.outline();
            if (outline == null) {
              show(page, run.text(), start, size, 1, bold ? RenderingMode.FILL_STROKE : null);
            } else {
              outline(page, run.text(), outline, start, size, bold);
            }
            x += run.width() * size / SystemFonts.SIZE;
          }
        });
  }

  byte[] toBytes() throws IOException {
    closePage();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    document.save(bytes);
    return bytes.toByteArray();
  }

  @Override
  public void close() throws IOException {
    closePage();
    document.close();
  }

  private void closePage() throws IOException {
    if (stream != null) {
      stream.close();
      stream = null;
    }
  }

  private void show(
      PDPageContentStream page,
      String words,
      Point at,
      double size,
      double stretch,
      @Nullable RenderingMode mode)
      throws IOException {
    page.beginText();
    if (mode != null) {
      page.setRenderingMode(mode);
    }
    page.setFont(text.font(), (float) size);
    page.setTextMatrix(new Matrix((float) stretch, 0, 0, -1, (float) at.x(), (float) at.y()));
    page.showText(words);
    page.endText();
  }

  /**
   * Draws shaped text as outlines, which serves for every kind of font. An invisible character of
   * the same width carries the text, so that it can be searched for and copied.
   */
  private void outline(
      PDPageContentStream page,
      String words,
      SystemFonts.Outline outline,
      Point at,
      double size,
      boolean bold)
      throws IOException {
    double scale = size / SystemFonts.SIZE;
    AffineTransform place = new AffineTransform(scale, 0, 0, scale, at.x(), at.y());
    PathIterator path = outline.shape().getPathIterator(place, 0.01);
    boolean empty = path.isDone();
    for (float[] to = new float[6]; !path.isDone(); path.next()) {
      switch (path.currentSegment(to)) {
        case PathIterator.SEG_MOVETO -> page.moveTo(to[0], to[1]);
        case PathIterator.SEG_LINETO -> page.lineTo(to[0], to[1]);
        default -> page.closePath();
      }
    }
    if (empty) {
      return;
    }
    if (bold) {
      page.fillAndStroke();
    } else {
      page.fill();
    }
    page.saveGraphicsState();
    beginSpan(page, words);
    show(
        page,
        "x",
        at,
        size,
        outline.width() * scale / text.width("x", size),
        RenderingMode.NEITHER);
    page.endMarkedContent();
    page.restoreGraphicsState();
  }

  /** PDFBox would put the text in the page's resources, where Poppler does not look for it. */
  @SuppressWarnings("deprecation")
  private static void beginSpan(PDPageContentStream page, String actualText) throws IOException {
    String hex = HexFormat.of().formatHex(actualText.getBytes(StandardCharsets.UTF_16));
    page.appendRawCommands("/Span <</ActualText <" + hex + ">>> BDC\n");
  }

  private void draw(Drawing drawing) {
    PDPageContentStream page = Objects.requireNonNull(stream);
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
