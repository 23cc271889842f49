package org.isolume.cli.desk;

import java.awt.Color;
import java.awt.Desktop;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JOptionPane;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.isolume.cli.common.UserFiles;

/** Shows a report's pages, dimmed, since a reading workstation may have no program for PDFs. */
final class ReportPage extends DeskPage {
  private static final float DOTS_PER_INCH = 170;

  /** Takes white paper down to a middle gray. */
  private static final Color SHADE = new Color(0, 0, 0, 110);

  private final Path file;
  private final Runnable back;
  private final JButton save = Widgets.button("&Save a copy", this::save);

  ReportPage(Navigator desk, Path file, Runnable back) {
    super(
        desk,
        "Report of "
            + String.valueOf(file.getFileName()).replaceFirst(" (\\d\\d)\\.(\\d\\d).*", ", $1:$2"));
    this.file = file;
    this.back = back;
    body.add(Widgets.text("It is kept as " + file, Widgets.QUIET));
    setButtons(
        Widgets.button("&Back", back),
        Widgets.button("&Open it to print", this::openOutside),
        save);
  }

  @Override
  void opened() {
    focusOn(save);
    desk.client()
        .inBackground(
            this::render,
            pages -> {
              pages.forEach(page -> body.add(new Paper(page)));
              refresh();
            },
            why -> showProblem("The report cannot be shown. " + why));
  }

  @Override
  void leave() {
    back.run();
  }

  private List<BufferedImage> render() throws IOException {
    List<BufferedImage> pages = new ArrayList<>();
    try (PDDocument document = Loader.loadPDF(file.toFile())) {
      PDFRenderer renderer = new PDFRenderer(document);
      for (int page = 0; page < document.getNumberOfPages(); page++) {
        pages.add(renderer.renderImageWithDPI(page, DOTS_PER_INCH));
      }
    }
    return pages;
  }

  private void openOutside() {
    desk.client()
        .inBackground(
            () -> {
              Desktop.getDesktop().open(file.toFile());
              return "";
            },
            this::showProblem,
            why ->
                showProblem(
                    "This computer has no program that opens a PDF. Save a copy, and print it elsewhere."));
  }

  private void save() {
    JFileChooser chooser = new JFileChooser();
    chooser.setSelectedFile(new File("Display report " + file.getFileName()));
    if (chooser.showSaveDialog(component()) != JFileChooser.APPROVE_OPTION) {
      return;
    }
    Path copy = chooser.getSelectedFile().toPath();
    if (Files.exists(copy)
        && JOptionPane.showConfirmDialog(
                component(),
                "That file is there already. Replace it?",
                "Isolume",
                JOptionPane.YES_NO_OPTION)
            != JOptionPane.YES_OPTION) {
      return;
    }
    desk.client()
        .inBackground(
            () -> {
              UserFiles.write(copy, Files.readAllBytes(file));
              return "";
            },
            this::showProblem,
            this::showProblem);
  }

  /** One page, at the width that it is given. */
  @SuppressWarnings("serial")
  private static final class Paper extends JComponent {
    private final transient BufferedImage page;

    Paper(BufferedImage page) {
      this.page = page;
    }

    @Override
    public Dimension getPreferredSize() {
      return new Dimension(getWidth(), getWidth() * page.getHeight() / page.getWidth());
    }

    @Override
    protected void paintComponent(Graphics graphics) {
      ((Graphics2D) graphics)
          .setRenderingHint(
              RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
      graphics.drawImage(page, 0, 0, getWidth(), getHeight(), null);
      graphics.setColor(SHADE);
      graphics.fillRect(0, 0, getWidth(), getHeight());
    }
  }
}
