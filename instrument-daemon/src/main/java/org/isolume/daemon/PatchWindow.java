package org.isolume.daemon;

import java.awt.AWTError;
import java.awt.Color;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.Graphics;
import java.awt.GraphicsDevice;
import java.awt.GraphicsEnvironment;
import java.awt.HeadlessException;
import java.awt.Point;
import java.awt.event.KeyAdapter;
import java.awt.event.KeyEvent;
import java.awt.image.BufferedImage;
import java.lang.reflect.InvocationTargetException;
import java.time.Duration;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.jspecify.annotations.Nullable;

/**
 * A monitor filled with PS3.14's pattern: a square of a tenth of its area on a surround of a fifth
 * of white's luminance. A table is applied to the pixels that this window draws, and to no others.
 */
public final class PatchWindow implements Screen, AutoCloseable {
  /** TG18-LN's background, which gives about 20% of white. */
  private static final Rgb SURROUND = Rgb.gray(153 / 255.0);

  private final Frame frame;
  private volatile VideoLut table = VideoLut.IDENTITY;
  private volatile Rgb patch = Rgb.WHITE;
  private volatile boolean cancelled;

  /** The person at the screen stopped the run, which says nothing about the display. */
  public static final class CancelledException extends RuntimeException {
    private static final long serialVersionUID = 1;

    CancelledException() {
      super("The run was cancelled. There is no verdict.");
    }
  }

  private PatchWindow(GraphicsDevice monitor) {
    frame =
        new Frame("Isolume", monitor.getDefaultConfiguration()) {
          @Override
          public void paint(Graphics graphics) {
            draw(graphics, getWidth(), getHeight());
          }
        };
    frame.setUndecorated(true);
    frame.setAlwaysOnTop(true);
    frame.setBounds(monitor.getDefaultConfiguration().getBounds());
    frame.setCursor(
        frame
            .getToolkit()
            .createCustomCursor(
                new BufferedImage(1, 1, BufferedImage.TYPE_INT_ARGB), new Point(), "none"));
    frame.addKeyListener(
        new KeyAdapter() {
          @Override
          public void keyPressed(KeyEvent event) {
            if (event.getKeyCode() == KeyEvent.VK_ESCAPE) {
              cancelled = true;
            }
          }
        });
  }

  /** Monitors count from 1. With several, one must be named. */
  public static PatchWindow open(@Nullable Integer number) {
    GraphicsDevice[] monitors;
    try {
      monitors = GraphicsEnvironment.getLocalGraphicsEnvironment().getScreenDevices();
    } catch (HeadlessException | AWTError | UnsatisfiedLinkError e) {
      throw new BadInputException(
          "There is no desktop to show the patches on, or this Java cannot draw windows.", e);
    }
    if (number == null ? monitors.length > 1 : number < 1 || number > monitors.length) {
      throw new BadInputException(
          "Choose the monitor with --screen, from 1 to " + monitors.length + ".");
    }
    PatchWindow window = new PatchWindow(monitors[number == null ? 0 : number - 1]);
    window.frame.setVisible(true);
    return window;
  }

  @Override
  public void show(Rgb pixel) {
    patch = pixel;
    try {
      EventQueue.invokeAndWait(
          () -> {
            Graphics graphics = frame.getGraphics();
            frame.paint(graphics);
            graphics.dispose();
            frame.getToolkit().sync();
          });
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancelledException();
    } catch (InvocationTargetException e) {
      throw new IllegalStateException("The patch could not be drawn", e);
    }
  }

  @Override
  public void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      cancelled = true;
    }
    if (cancelled) {
      throw new CancelledException();
    }
  }

  @Override
  public VideoLut table() {
    return table;
  }

  @Override
  public void load(VideoLut next) {
    table = next;
  }

  @Override
  public List<String> notes() {
    return table.equals(VideoLut.IDENTITY)
        ? List.of("The patches went through whatever video LUT the desktop had loaded.")
        : List.of(
            "The table was applied to the test patches only: THE DESKTOP IS NOT YET CALIBRATED. Load calibration.cal"
                + " (ArgyllCMS's dispwin does), then run 'isolume verify'.");
  }

  @Override
  public void close() {
    frame.dispose();
  }

  private void draw(Graphics graphics, int width, int height) {
    int side = (int) Math.round(Math.sqrt(0.1 * width * height));
    graphics.setColor(color(SURROUND));
    graphics.fillRect(0, 0, width, height);
    graphics.setColor(color(patch));
    graphics.fillRect((width - side) / 2, (height - side) / 2, side, side);
  }

  private Color color(Rgb pixel) {
    Rgb drive = table.apply(pixel);
    return new Color((float) drive.red(), (float) drive.green(), (float) drive.blue());
  }
}
