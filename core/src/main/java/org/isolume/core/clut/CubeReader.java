package org.isolume.core.clut;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringTokenizer;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.pipeline.ColorTable;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.pipeline.SampledCurve;
import org.isolume.core.pipeline.Stage;

/** Reads .cube files: Adobe's 1D and 3D tables, and Resolve's 1D shaper before a 3D table. */
public final class CubeReader {
  private static final int MAX_POINTS = 129;
  private static final int MAX_CURVE_POINTS = 65_536;
  private static final float MAX_VALUE = 1e6f;

  private final String name;
  private final double[][] curveDomain = {{0, 0, 0}, {1, 1, 1}};
  private final double[][] tableDomain = {{0, 0, 0}, {1, 1, 1}};
  private int curvePoints;
  private int points;
  private float[] values = new float[0];
  private int filled;
  private int line;

  private CubeReader(String name) {
    this.name = name;
  }

  /** Reads a file; the name is what messages call it. */
  public static Pipeline read(byte[] content, String name) {
    CubeReader reader = new CubeReader(name);
    boolean marked = content.length > 2 && content[0] == (byte) 0xEF;
    int start = marked ? 3 : 0;
    new String(content, start, content.length - start, StandardCharsets.ISO_8859_1)
        .lines()
        .forEachOrdered(reader::take);
    return reader.pipeline();
  }

  private void take(String text) {
    line++;
    int comment = text.indexOf('#');
    StringTokenizer words = new StringTokenizer(comment < 0 ? text : text.substring(0, comment));
    if (!words.hasMoreTokens()) {
      return;
    }
    String first = words.nextToken();
    if ("+-.0123456789".indexOf(first.charAt(0)) >= 0) {
      row(first, words);
    } else if (filled > 0) {
      throw fault("expected three numbers, not " + Text.quote(first));
    } else {
      keyword(first, words);
    }
  }

  private void keyword(String keyword, StringTokenizer words) {
    switch (keyword) {
      case "TITLE" -> {}
      case "LUT_1D_SIZE" -> curvePoints = size(words, MAX_CURVE_POINTS);
      case "LUT_3D_SIZE" -> points = size(words, MAX_POINTS);
      case "DOMAIN_MIN" -> curveDomain[0] = numbers(words, 3);
      case "DOMAIN_MAX" -> curveDomain[1] = numbers(words, 3);
      case "LUT_1D_INPUT_RANGE" -> range(curveDomain, numbers(words, 2));
      case "LUT_3D_INPUT_RANGE" -> range(tableDomain, numbers(words, 2));
      default -> throw fault(Text.quote(keyword) + " is not a .cube keyword that Isolume knows");
    }
  }

  private void row(String first, StringTokenizer words) {
    if (filled == 0) {
      values = new float[3 * rows()];
    }
    if (filled == values.length) {
      throw fault(
          filled == 0
              ? "numbers come before LUT_3D_SIZE or LUT_1D_SIZE"
              : "there are more than the " + rows() + " rows declared");
    }
    if (words.countTokens() != 2) {
      throw fault("expected 3 numbers");
    }
    values[filled++] = (float) number(first);
    values[filled++] = (float) number(words.nextToken());
    values[filled++] = (float) number(words.nextToken());
  }

  private Pipeline pipeline() {
    if (filled == 0 || filled != values.length) {
      throw new BadInputException(
          rows() == 0
              ? name + " is neither an ICC profile nor a .cube table."
              : name + " has " + filled / 3 + " of the " + rows() + " rows that it declares.");
    }
    List<Stage> stages = new ArrayList<>(List.of(normalizing(curveDomain)));
    if (curvePoints > 0) {
      stages.add(new Curves(List.of(curve(0), curve(1), curve(2))));
    }
    if (points > 0) {
      float[] table = new float[3 * points * points * points];
      for (int row = 0; row < table.length / 3; row++) {
        // Red varies fastest in the file.
        int node = (row % points * points + row / points % points) * points + row / points / points;
        System.arraycopy(values, 3 * (curvePoints + row), table, 3 * node, 3);
      }
      stages.add(normalizing(tableDomain));
      stages.add(new ColorTable(new int[] {points, points, points}, table, true));
    }
    return new Pipeline(stages, false, false);
  }

  private Curve curve(int channel) {
    return new SampledCurve(
        IntStream.range(0, curvePoints).mapToDouble(i -> values[3 * i + channel]).toArray());
  }

  private Curves normalizing(double[][] domain) {
    List<Curve> curves = new ArrayList<>();
    for (int c = 0; c < 3; c++) {
      double low = domain[0][c];
      double span = domain[1][c] - low;
      if (span <= 0) {
        throw new BadInputException(name + " has a domain whose maximum is not above its minimum.");
      }
      curves.add(low == 0 && span == 1 ? Curve.IDENTITY : x -> (x - low) / span);
    }
    return new Curves(curves);
  }

  private int rows() {
    return curvePoints + points * points * points;
  }

  private static void range(double[][] domain, double[] range) {
    Arrays.fill(domain[0], range[0]);
    Arrays.fill(domain[1], range[1]);
  }

  private int size(StringTokenizer words, int max) {
    double size = numbers(words, 1)[0];
    if (size < 2 || size > max || size != Math.rint(size)) {
      throw fault(
          "the size must be a whole number from 2 to " + max + ", not " + Text.number(size));
    }
    return (int) size;
  }

  private double[] numbers(StringTokenizer words, int count) {
    if (words.countTokens() != count) {
      throw fault("expected " + count + " numbers");
    }
    double[] numbers = new double[count];
    Arrays.setAll(numbers, i -> number(words.nextToken()));
    return numbers;
  }

  private double number(String word) {
    double value;
    try {
      value = Double.parseDouble(word);
    } catch (NumberFormatException e) {
      throw fault(Text.quote(word) + " is not a number");
    }
    if (!(Math.abs(value) <= MAX_VALUE)) {
      throw fault(Text.quote(word) + " is out of range");
    }
    return value;
  }

  private BadInputException fault(String what) {
    return new BadInputException(name + ", line " + line + ": " + what + ".");
  }
}
