package org.isolume.core.targets;

import java.util.function.DoubleUnaryOperator;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.profile.Samples;

/** A colour model brought onto the gray curve that a table was built from. */
public final class GrayMatched implements Display {
  private final Display model;
  private final Xyz neutral;

  /** Moves every channel's level alike, which a link's curves then undo for colours too. */
  private final Samples levels;

  /** What that cannot give: the differences at black and white. */
  private final Samples rest;

  /**
   * @param gray the luminance in cd/m² at each level from 0 to 1
   */
  public GrayMatched(Display model, DoubleUnaryOperator gray) {
    this.model = model;
    Xyz white = model.show(Rgb.WHITE);
    neutral = white.times(1 / white.y());
    Samples own = Samples.of(level -> model.show(Rgb.gray(level)).y()).rising().normalized();
    Samples wanted = Samples.of(gray);
    Samples shares = wanted.normalized();
    levels = Samples.of(level -> own.inverse(shares.at(level)));
    rest = Samples.of(level -> wanted.at(level) - model.show(Rgb.gray(levels.at(level))).y());
  }

  @Override
  public Xyz show(Rgb drive) {
    return model
        .show(
            Rgb.clamped(levels.at(drive.red()), levels.at(drive.green()), levels.at(drive.blue())))
        .plus(neutral.times(rest.at((drive.red() + drive.green() + drive.blue()) / 3)));
  }
}
