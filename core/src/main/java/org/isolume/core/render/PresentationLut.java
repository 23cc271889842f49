package org.isolume.core.render;

/** From the values of interest to P-Values (PS3.3 C.11.6). */
public sealed interface PresentationLut {
  /** The P-Value, from 0 to 65535, for a value in the modality's units. */
  int apply(Voi voi, double value);

  String describe();

  /** The P-Values of a gray frame. */
  default Picture apply(Frame frame, ModalityLut modality, Voi voi) {
    return new Picture(
        frame.width(), frame.height(), 1, frame.map(stored -> apply(voi, modality.apply(stored))));
  }

  /** A Presentation LUT Shape. */
  enum Polarity implements PresentationLut {
    IDENTITY,
    INVERSE;

    @Override
    public int apply(Voi voi, double value) {
      int level = Picture.level(voi.share(value));
      return this == INVERSE ? Picture.WHITE - level : level;
    }

    @Override
    public String describe() {
      return name();
    }
  }

  /** A Presentation LUT Sequence. */
  record Table(LookupTable table) implements PresentationLut {
    @Override
    public int apply(Voi voi, double value) {
      return table.levelAt(voi.index(value, table.size()));
    }

    @Override
    public String describe() {
      return table.describe();
    }
  }
}
