package org.isolume.daemon.screen;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.awt.Rectangle;
import org.isolume.core.color.Rgb;
import org.jspecify.annotations.Nullable;

/**
 * A 10-bit patch on X11: a window in the root's own visual, whose background is the patch. No
 * window manager handles it, so the keyboard stays with the window below. It has a connection of
 * its own, which only the run's thread uses, and goes when that is closed.
 */
final class X11Patch implements DeepPatch {
  private static final int BACK_PIXEL = 0x2;
  private static final int OVERRIDE_REDIRECT = 0x200;
  private static final int EVENT_MASK = 0x800;
  private static final int CURSOR = 0x4000;
  private static final int POINTER_MOTION = 0x40;
  private static final int MOTION_NOTIFY = 6;
  private static final short PLACE_SIZE_AND_STACKING = 0x4F;
  private static final int ABOVE = 0;
  private static final short ZERO = 0;
  private static final short ONE = 1;
  private static final short SPACE = ' ';
  private static final String FONT = "fixed";

  private final Xcb xcb;
  private final Pointer connection;
  private final X11Root root;
  private final Monitor monitor;
  private final int window;

  X11Patch(Xcb xcb, @Nullable String display, X11Root root, Monitor monitor) {
    this.xcb = xcb;
    this.root = root;
    this.monitor = monitor;
    connection = xcb.connect(display, null);
    window = xcb.generateId(connection);
    try {
      int font = xcb.generateId(connection);
      int blank = xcb.generateId(connection);
      finish(xcb.openFontChecked(connection, font, (short) FONT.length(), FONT));
      finish(
          xcb.createGlyphCursorChecked(
              connection, blank, font, font, SPACE, SPACE, ZERO, ZERO, ZERO, ZERO, ZERO, ZERO));
      finish(
          xcb.createWindowChecked(
              connection,
              (byte) 0,
              window,
              root.window(),
              ZERO,
              ZERO,
              ONE,
              ONE,
              ZERO,
              ZERO,
              0,
              OVERRIDE_REDIRECT | EVENT_MASK | CURSOR,
              new int[] {1, POINTER_MOTION, blank}));
    } catch (ScreenException e) {
      xcb.disconnect(connection);
      throw e;
    }
  }

  @Override
  public void show(Rectangle area, Rgb pixel) {
    int[] place = {monitor.x() + area.x, monitor.y() + area.y, area.width, area.height, ABOVE};
    finish(
        xcb.changeWindowAttributesChecked(
            connection, window, BACK_PIXEL, new int[] {root.encode(pixel)}));
    finish(xcb.configureWindowChecked(connection, window, PLACE_SIZE_AND_STACKING, place));
    finish(xcb.mapWindowChecked(connection, window));
    finish(xcb.clearAreaChecked(connection, (byte) 0, window, ZERO, ZERO, ZERO, ZERO));
    pointerCrossed();
  }

  @Override
  public boolean pointerCrossed() {
    boolean moved = false;
    for (Pointer event = xcb.pollForEvent(connection);
        event != null;
        event = xcb.pollForEvent(connection)) {
      moved |= (event.getByte(0) & 0x7F) == MOTION_NOTIFY;
      Native.free(Pointer.nativeValue(event));
    }
    return moved;
  }

  @Override
  public void close() {
    xcb.disconnect(connection);
  }

  private void finish(int request) {
    Pointer error = xcb.requestCheck(connection, request);
    if (error != null) {
      Native.free(Pointer.nativeValue(error));
    }
    if (error != null || xcb.connectionHasError(connection) != 0) {
      throw new ScreenException("The X server would not draw a 10-bit patch.");
    }
  }
}
