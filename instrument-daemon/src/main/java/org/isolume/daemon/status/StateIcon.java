package org.isolume.daemon.status;

import java.awt.AWTError;
import java.awt.AWTException;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.EventQueue;
import java.awt.Graphics2D;
import java.awt.GraphicsEnvironment;
import java.awt.MenuItem;
import java.awt.PopupMenu;
import java.awt.RenderingHints;
import java.awt.SystemTray;
import java.awt.TrayIcon;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.DisplayFitness;

/**
 * The icon in the system tray. It shows the worst display's state by shape as well as colour, since
 * it may be on a monochrome display. Its tool tip and menu give the reasons and what is due, and a
 * click opens the window.
 */
public final class StateIcon implements AutoCloseable {
  private static final int MAX_TIP = 127;
  private static final int MAX_ITEM = 110;

  private final TrayIcon icon;
  private final PopupMenu menu = new PopupMenu();
  private List<String> shown = List.of();

  private final Runnable openWindow;

  private StateIcon(Runnable clicked) {
    openWindow = clicked;
    icon = new TrayIcon(picture(DisplayFitness.Level.UNFIT, 16), "Isolume", menu);
    icon.addMouseListener(
        new MouseAdapter() {
          @Override
          public void mouseClicked(MouseEvent event) {
            if (event.getButton() == MouseEvent.BUTTON1 && event.getClickCount() == 1) {
              clicked.run();
            }
          }
        });
  }

  /** Empty where the desktop has no tray, or one that Java cannot draw in, as at 30 bits. */
  static Optional<StateIcon> open(Runnable clicked) {
    try {
      if (!SystemTray.isSupported()
          || GraphicsEnvironment.getLocalGraphicsEnvironment()
                  .getDefaultScreenDevice()
                  .getDefaultConfiguration()
                  .getColorModel()
                  .getComponentSize(0)
              > 8) {
        return Optional.empty();
      }
      StateIcon state = new StateIcon(clicked);
      SystemTray.getSystemTray().add(state.icon);
      return Optional.of(state);
    } catch (AWTException | AWTError | UnsupportedOperationException | LinkageError e) {
      return Optional.empty();
    }
  }

  void show(DaemonStatus status) {
    List<String> lines = new ArrayList<>();
    for (DaemonStatus.Display display : status.getDisplaysList()) {
      lines.add(StatusTexts.title(display));
      StatusTexts.details(status, display).forEach(line -> lines.add("    " + line));
    }
    if (lines.equals(shown)) {
      return;
    }
    shown = lines;
    Optional<DaemonStatus.Display> worst =
        status.getDisplaysList().stream()
            .max(Comparator.comparingInt(it -> it.getFitness().getLevelValue()));
    String tip =
        worst
            .map(
                it ->
                    StatusTexts.title(it)
                        + ". "
                        + String.join(" ", StatusTexts.details(status, it)))
            .orElse("Isolume sees no display.");
    DisplayFitness.Level level =
        worst.map(it -> it.getFitness().getLevel()).orElse(DisplayFitness.Level.UNFIT);
    EventQueue.invokeLater(
        () -> {
          icon.setImage(picture(level, SystemTray.getSystemTray().getTrayIconSize().height));
          icon.setToolTip(cut(tip, MAX_TIP));
          menu.removeAll();
          Stream.concat(Stream.of("Open Isolume", "-"), lines.stream()).forEach(this::addItem);
        });
  }

  private void addItem(String line) {
    MenuItem item = new MenuItem(cut(line, MAX_ITEM));
    item.addActionListener(event -> openWindow.run());
    menu.add(item);
  }

  @Override
  public void close() {
    EventQueue.invokeLater(() -> SystemTray.getSystemTray().remove(icon));
  }

  /** A tick, an exclamation mark or a cross. It is opaque, since X11's trays show no alpha. */
  public static BufferedImage picture(DisplayFitness.Level level, int size) {
    BufferedImage image = new BufferedImage(size, size, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.scale(size / 24.0, size / 24.0);
    graphics.setColor(
        new Color(
            switch (level) {
              case FIT -> 0x2E7D32;
              case DOUBTFUL -> 0xA66A00;
              default -> 0xB3261E;
            }));
    graphics.fillRect(-1, -1, 26, 26);
    graphics.setColor(new Color(0xE6E6E6));
    graphics.setStroke(new BasicStroke(3, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    switch (level) {
      case FIT -> graphics.drawPolyline(new int[] {6, 10, 18}, new int[] {12, 17, 7}, 3);
      case DOUBTFUL -> {
        graphics.drawLine(12, 5, 12, 13);
        graphics.drawLine(12, 18, 12, 19);
      }
      default -> {
        graphics.drawLine(7, 7, 17, 17);
        graphics.drawLine(17, 7, 7, 17);
      }
    }
    graphics.dispose();
    return image;
  }

  private static String cut(String text, int length) {
    String plain = text.replaceAll("\\p{Cc}", " ");
    return plain.length() <= length ? plain : plain.substring(0, length - 3) + "...";
  }
}
