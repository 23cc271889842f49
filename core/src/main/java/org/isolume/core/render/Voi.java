package org.isolume.core.render;

import java.util.Arrays;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** From the modality's units to the share, 0 to 1, of the values of interest (PS3.3 C.11.2). */
public sealed interface Voi {
  double share(double value);

  /** The entry for this value of a following table, over which the whole output is spread. */
  int index(double value, int entries);

  String describe();

  /** Each entry of the following table stands for equally many whole values. */
  private static int bin(double value, Interval range, int entries) {
    double span = range.max() - range.min();
    return span < entries - 1
        ? (int) (range.share(value) * (entries - 1) + 0.5)
        : (int) Math.max(0, Math.min(entries - 1, (value - range.min()) * entries / (span + 1)));
  }

  /** The shape of a window. */
  enum Function {
    LINEAR,
    LINEAR_EXACT,
    SIGMOID;

    /** By its name in any case, with a hyphen or an underscore. No name means LINEAR. */
    public static Function named(String name) {
      String wanted = name.isEmpty() ? LINEAR.name() : name.replace('-', '_');
      return Arrays.stream(values())
          .filter(function -> function.name().equalsIgnoreCase(wanted))
          .findFirst()
          .orElseThrow(
              () ->
                  new BadInputException(
                      "A window's function is LINEAR, LINEAR_EXACT or SIGMOID, not "
                          + Text.quote(name)
                          + "."));
    }
  }

  /** No VOI: every value that the stage before can give. */
  record WholeRange(Interval range) implements Voi {
    @Override
    public double share(double value) {
      return range.share(value);
    }

    @Override
    public int index(double value, int entries) {
      return bin(value, range, entries);
    }

    @Override
    public String describe() {
      return "none, so the whole range from " + exact(range.min()) + " to " + exact(range.max());
    }
  }

  /** C.11.2.1.2 and C.11.2.1.3. */
  record Window(double center, double width, Function function) implements Voi {
    public Window {
      boolean linear = function == Function.LINEAR;
      if (!Double.isFinite(center + width) || (linear ? width < 1 : width <= 0)) {
        throw new BadInputException(
            Text.format(
                "A %s window needs a finite centre and a width %s, not %s and %s.",
                function,
                linear ? "of at least 1" : "above 0",
                Text.number(center),
                Text.number(width)));
      }
    }

    @Override
    public double share(double value) {
      double share =
          switch (function) {
            case LINEAR ->
                width == 1
                    ? (value <= center - 0.5 ? 0 : 1)
                    : (value - (center - 0.5)) / (width - 1) + 0.5;
            case LINEAR_EXACT -> (value - center) / width + 0.5;
            case SIGMOID -> 1 / (1 + Math.exp(-4 * (value - center) / width));
          };
      return Math.max(0, Math.min(1, share));
    }

    @Override
    public int index(double value, int entries) {
      // A whole number must not fall to the one below through rounding error.
      return (int) (share(value) * (entries - 1) + 1e-9);
    }

    @Override
    public String describe() {
      return function + " window, centre " + exact(center) + ", width " + exact(width);
    }
  }

  /** A VOI LUT Sequence. */
  record Table(LookupTable table) implements Voi {
    @Override
    public double share(double value) {
      return table.range().share(table.at(value));
    }

    @Override
    public int index(double value, int entries) {
      return bin(table.at(value), table.range(), entries);
    }

    @Override
    public String describe() {
      return table.describe();
    }
  }

  private static String exact(double value) {
    return Math.abs(value) < 1000
        ? Text.number(value)
        : Text.format("%.1f", value).replaceAll("\\.0$", "");
  }
}
