package org.isolume.core.render;

import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** From stored values to the modality's units (PS3.3 C.11.1). */
public sealed interface ModalityLut {
  ModalityLut IDENTITY = new Rescale(1, 0);

  double apply(double stored);

  Interval range(Interval stored);

  String describe();

  /** A straight line. */
  record Rescale(double slope, double intercept) implements ModalityLut {
    public Rescale {
      if (slope == 0) {
        throw new BadInputException("RescaleSlope is 0, which would make every pixel the same.");
      }
    }

    @Override
    public double apply(double stored) {
      return stored * slope + intercept;
    }

    @Override
    public Interval range(Interval stored) {
      return Interval.between(apply(stored.min()), apply(stored.max()));
    }

    @Override
    public String describe() {
      return equals(IDENTITY)
          ? "identity"
          : "slope " + Text.number(slope) + ", intercept " + Text.number(intercept);
    }
  }

  /** A Modality LUT Sequence. */
  record Table(LookupTable table) implements ModalityLut {
    @Override
    public double apply(double stored) {
      return table.at(stored);
    }

    @Override
    public Interval range(Interval stored) {
      return table.range();
    }

    @Override
    public String describe() {
      return table.describe();
    }
  }
}
