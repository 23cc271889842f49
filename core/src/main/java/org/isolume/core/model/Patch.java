package org.isolume.core.model;

import org.isolume.core.color.Lab;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;

/** A colour reading as seen, room light included. */
record Patch(Rgb drive, Xyz light, int row) {
  /** Black and white anchor every fit, and are never withheld or left out. */
  boolean isAnchor() {
    return drive.equals(Rgb.BLACK) || drive.equals(Rgb.WHITE);
  }

  boolean isPrimary() {
    return drive.red() + drive.green() + drive.blue() == 1
        && Math.max(drive.red(), Math.max(drive.green(), drive.blue())) == 1;
  }

  /** In CIEDE2000. */
  double errorOf(Display model, Xyz white) {
    return Lab.of(model.show(drive), white).deltaE2000(Lab.of(light, white));
  }
}
