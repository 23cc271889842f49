package org.isolume.core.render;

import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;

/** How much of each pixel a shape covers. */
public final class Coverage {
  private static final int FULL = 255;

  private final Rectangle bounds;
  private final byte[] shares;

  private Coverage(Rectangle bounds, byte[] shares) {
    this.bounds = bounds;
    this.shares = shares;
  }

  /**
   * Within a picture of this size.
   *
   * @param smooth false covers each pixel wholly or not at all
   */
  public static Coverage of(Shape shape, int width, int height, boolean smooth) {
    Rectangle bounds =
        shape.getBounds2D().createIntersection(new Rectangle(width, height)).getBounds();
    if (bounds.isEmpty()) {
      return new Coverage(new Rectangle(), new byte[0]);
    }
    BufferedImage mask =
        new BufferedImage(bounds.width, bounds.height, BufferedImage.TYPE_BYTE_GRAY);
    Graphics2D graphics = mask.createGraphics();
    graphics.setRenderingHint(
        RenderingHints.KEY_ANTIALIASING,
        smooth ? RenderingHints.VALUE_ANTIALIAS_ON : RenderingHints.VALUE_ANTIALIAS_OFF);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    graphics.translate(-bounds.x, -bounds.y);
    graphics.fill(shape);
    graphics.dispose();
    return new Coverage(bounds, ((DataBufferByte) mask.getRaster().getDataBuffer()).getData());
  }

  /** Lays a colour, given as one sample a channel, over the picture. */
  public void paint(Picture picture, int[] color, double opacity) {
    for (int i = 0; i < shares.length; i++) {
      if (shares[i] != 0) {
        int pixel = (bounds.y + i / bounds.width) * picture.width() + bounds.x + i % bounds.width;
        picture.blend(pixel, color, opacity * (shares[i] & FULL) / FULL);
      }
    }
  }
}
