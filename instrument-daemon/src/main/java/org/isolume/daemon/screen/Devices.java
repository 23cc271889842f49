package org.isolume.daemon.screen;

import java.awt.AWTError;
import java.awt.GraphicsConfiguration;
import java.awt.GraphicsDevice;
import java.awt.GraphicsEnvironment;
import java.awt.HeadlessException;
import java.awt.Rectangle;
import java.awt.image.DirectColorModel;
import java.util.Arrays;
import java.util.List;
import org.isolume.core.BadInputException;

/** Finds AWT's name for a monitor. */
final class Devices {
  private Devices() {}

  static List<GraphicsDevice> all() {
    try {
      return List.of(GraphicsEnvironment.getLocalGraphicsEnvironment().getScreenDevices());
    } catch (HeadlessException | AWTError | LinkageError e) {
      throw new BadInputException(
          "There is no desktop to show the patches on, or this Java cannot draw windows.", e);
    }
  }

  /**
   * Returns the exact match or throws: a patch on the wrong monitor would file one display's
   * readings as another's.
   */
  static GraphicsDevice of(Monitor monitor) {
    List<GraphicsDevice> all = all();
    List<GraphicsDevice> fitting = all.stream().filter(device -> covers(device, monitor)).toList();
    if (fitting.isEmpty()) {
      throw new ScreenException(
          "Java sees no monitor where " + monitor.connector() + " is. Is it mirrored or panned?");
    }
    // Separate X screens all start at 0, 0, and AWT lists them in order.
    return monitor.screen() < all.size() && fitting.contains(all.get(monitor.screen()))
        ? all.get(monitor.screen())
        : fitting.get(0);
  }

  /** What AWT can draw on. It cannot on 30 bits, where the X server offers 8-bit visuals too. */
  static GraphicsConfiguration drawable(GraphicsDevice device) {
    if (device.getDefaultConfiguration().getColorModel().getComponentSize(0) <= 8) {
      return device.getDefaultConfiguration();
    }
    return Arrays.stream(device.getConfigurations())
        .filter(
            it ->
                it.getColorModel() instanceof DirectColorModel model
                    && model.getRedMask() == 0xFF0000)
        .findFirst()
        .orElseThrow(
            () ->
                new ScreenException(
                    "Java can open a window on a 30-bit desktop only through the X server's Composite extension. Switch that on."));
  }

  /** With desktop scaling AWT divides the size, and on some platforms the origin too. */
  private static boolean covers(GraphicsDevice device, Monitor monitor) {
    Rectangle bounds = device.getDefaultConfiguration().getBounds();
    double scale = device.getDefaultConfiguration().getDefaultTransform().getScaleX();
    return same(bounds.x, monitor.x(), scale)
        && same(bounds.y, monitor.y(), scale)
        && same(bounds.width, monitor.width(), scale)
        && same(bounds.height, monitor.height(), scale);
  }

  private static boolean same(int scaled, int pixels, double scale) {
    return scaled == pixels || Math.abs(scaled * scale - pixels) < scale;
  }
}
