package org.isolume.core.readings.internal.notation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** What a column holds, and the header spellings that say so. */
public enum Column {
  RED("(rgb|ddl)?(r|red|rot)"),
  GREEN("(rgb|ddl)?(g|green|grun|grün)"),
  BLUE("(rgb|ddl)?(b|blue|blau)"),
  LEVEL(
      "(gr[ae]y(scale)?|input|drive|driving|digitaldriving|pixel|p|signal|test|tg18|ddl)?(levels?|values?)"
          + "|ddls?|gl|dv|p|gr[ae]y(scale)?|input|drive|pixel|rgb|percent|%|stimulus|grau(wert|stufe)|niveau|nivel"),
  /** A pattern's name or number, which stands in where there is no level. */
  PATTERN("(tg18)?(ln(8|12)?)?(test)?(pattern|patch|step|image)?(name|no|number)?"),
  LUMINANCE(
      "(measured|meas|mean|average|avg)?(l|lv|lum|lumval|luminance|luminanz|luminancia|leuchtdichte|brightness|reading|measurement|measured|xyzy)(value|measured)?\\d?"),
  TRISTIMULUS_X("xyzx"),
  TRISTIMULUS_Z("(xyz)?z"),
  SMALL_X("(cie(19)?(31)?|chrom(a|aticity)?)?x(cie(19)?(31)?)?"),
  SMALL_Y("(cie(19)?(31)?|chrom(a|aticity)?)?y(cie(19)?(31)?)?"),
  U_PRIME("u(prime)?"),
  V_PRIME("v(prime)?"),
  IGNORED("(?!)");

  private static final Pattern DECORATION =
      Pattern.compile(
          "\\([^)]*\\)|\\[[^]]*]|( in |[ _/])?(cd[ /_.·]?m\\^?-?.?|(?<![a-z])(nits?|fl|ft-?l|foot.?lamberts?)\\b)|\\d+[ -]?bits?");
  private static final int MAX_NAME_LENGTH = 80;

  private final Pattern spellings;

  Column(String spellings) {
    this.spellings = Pattern.compile(spellings);
  }

  public static boolean isValue(String cell) {
    return Numbers.isNumber(cell) || !Double.isNaN(Levels.named(cell));
  }

  /** The columns that the user names. */
  public static List<Column> named(String names) {
    Row row = new Row(0, List.of(names.split(",", -1)));
    List<Column> columns = of(row);
    for (int i = 0; i < columns.size(); i++) {
      // Each further Y is the luminance of another display or repeat.
      if (row.cell(i).equals("Y")) {
        columns.set(i, LUMINANCE);
      }
    }
    if (Collections.frequency(columns, SMALL_X) > Collections.frequency(columns, SMALL_Y)) {
      columns = of(row);
    }
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i) == IGNORED
          && !row.cell(i).matches("(?i)[-_]?|skip|ignore|display|monitor|date|target")) {
        throw new BadInputException(
            "--columns names "
                + Text.quote(row.cell(i))
                + ". The names are level, R, G, B, Y, x, y, X, Z, u', v', and - to skip a column.");
      }
    }
    return columns;
  }

  /**
   * The columns that a header names. X and Y are tristimulus values beside a Z. Without one, x is a
   * chromaticity and the letters' case, or failing that their order, tells Y from y.
   */
  public static List<Column> of(Row header) {
    List<Column> columns = new ArrayList<>(header.cells().stream().map(Column::spelled).toList());
    boolean tristimulus = columns.contains(TRISTIMULUS_Z);
    settle(header, columns, SMALL_X, TRISTIMULUS_X, tristimulus);
    settle(header, columns, SMALL_Y, LUMINANCE, !columns.contains(LUMINANCE));
    return columns;
  }

  private static void settle(
      Row header, List<Column> columns, Column small, Column capital, boolean wanted) {
    int first = columns.indexOf(small);
    int last = columns.lastIndexOf(small);
    if (first < 0 || !wanted) {
      return;
    }
    boolean firstIsCapital = header.cell(first).matches(".*[XY].*");
    int chosen;
    if (first == last) {
      // x and y with nothing else is a chromaticity that lacks its luminance.
      chosen = small == SMALL_Y && !firstIsCapital && columns.contains(SMALL_X) ? -1 : first;
    } else if (firstIsCapital != header.cell(last).matches(".*[XY].*")) {
      chosen = firstIsCapital ? first : last;
    } else {
      chosen = first > 0 && columns.get(first - 1) == SMALL_X ? last : first;
    }
    if (chosen >= 0) {
      columns.set(chosen, capital);
    }
  }

  public static Column spelled(String cell) {
    if (cell.isEmpty() || cell.length() > MAX_NAME_LENGTH || isValue(cell)) {
      return IGNORED;
    }
    String name =
        DECORATION
            .matcher(cell.toLowerCase(Locale.ROOT))
            .replaceAll("")
            .replaceAll("[^\\p{L}\\d]", "");
    if (name.isEmpty() || name.equals("value")) {
      return LuminanceUnit.namedIn(cell) != null ? LUMINANCE : cell.contains("%") ? LEVEL : IGNORED;
    }
    return Arrays.stream(values())
        .filter(column -> column.spellings.matcher(name).matches())
        .findFirst()
        .orElse(IGNORED);
  }
}
