package org.isolume.integration.daemon;

import java.awt.Component;
import java.awt.Container;
import java.awt.EventQueue;
import java.awt.Rectangle;
import java.awt.Window;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.swing.AbstractButton;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JList;
import javax.swing.JTextArea;
import javax.swing.JTextField;
import javax.swing.Timer;

/**
 * Stands in for the user's eyes. Java loads it into the window's process as it would a screen
 * reader, and it keeps writing each text that is on the screen to a file, as "x y enabled text" in
 * device pixels. It changes nothing.
 */
public final class WindowReader {
  static final String FILE = "isolume.test.window";

  public WindowReader() {
    new Thread(() -> EventQueue.invokeLater(() -> new Timer(200, event -> write()).start()))
        .start();
  }

  private static void write() {
    // The daemon and the doctor inherit this reader, and must not write too.
    if (Stream.of(Window.getWindows()).noneMatch(JFrame.class::isInstance)) {
      return;
    }
    List<String> lines = new ArrayList<>();
    Stream.of(Window.getWindows()).filter(Window::isShowing).forEach(window -> read(window, lines));
    try {
      Path file = Path.of(System.getProperty(FILE));
      Path next = Files.write(Path.of(file + ".next"), lines);
      Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void read(Component part, List<String> lines) {
    if (!part.isShowing()) {
      return;
    }
    Rectangle whole = new Rectangle(part.getSize());
    if (part instanceof AbstractButton button) {
      add(part, whole, "[" + Objects.toString(button.getText(), "") + "]", lines);
    } else if (part instanceof JLabel label) {
      add(part, whole, String.valueOf(label.getText()), lines);
    } else if (part instanceof JTextField || part instanceof JComboBox) {
      add(part, whole, "<" + part.getAccessibleContext().getAccessibleName() + ">", lines);
    } else if (part instanceof JTextArea text) {
      add(part, whole, text.getText(), lines);
    } else if (part instanceof JList<?> list) {
      cells(list, lines);
    } else if (part instanceof Container parent) {
      add(part, whole, "{" + part.getClass().getSimpleName() + "}", lines);
      Stream.of(parent.getComponents()).forEach(child -> read(child, lines));
    }
  }

  private static <T> void cells(JList<T> list, List<String> lines) {
    for (int i = 0; i < list.getModel().getSize(); i++) {
      if (list.getCellRenderer()
              .getListCellRendererComponent(list, list.getModel().getElementAt(i), i, false, false)
          instanceof JLabel cell) {
        add(list, list.getCellBounds(i, i), "- " + cell.getText(), lines);
      }
    }
  }

  /** A part that is scrolled out of sight is listed as disabled. */
  private static void add(Component part, Rectangle area, String text, List<String> lines) {
    double scale = part.getGraphicsConfiguration().getDefaultTransform().getScaleX();
    boolean inSight =
        !(part instanceof JComponent swing)
            || swing.getVisibleRect().contains(area.getCenterX(), area.getCenterY());
    lines.add(
        (int) (scale * (part.getLocationOnScreen().x + area.getCenterX()))
            + " "
            + (int) (scale * (part.getLocationOnScreen().y + area.getCenterY()))
            + " "
            + (part.isEnabled() && inSight)
            + " "
            + text.replace('\n', ' '));
  }
}
