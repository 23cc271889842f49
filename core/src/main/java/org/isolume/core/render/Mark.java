package org.isolume.core.render;

import java.awt.Shape;
import org.isolume.core.color.Rgb;

/** Something that is drawn over the image. Shapes are in the result's coordinates. */
public sealed interface Mark {
  /** sRGB, or for a gray the P-Value. */
  Rgb color();

  /** An overlay plane, which moves with the image. */
  record Plane(Overlay overlay, Rgb color) implements Mark {}

  /** A filled outline, such as a stroked line or some lettering. */
  record Figure(Shape outline, Rgb color, double opacity) implements Mark {}
}
