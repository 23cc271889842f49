package org.isolume.services.compliance.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.gsdf.GsdfRange;

/**
 * Displays that clearly pass or clearly fail tg18-primary, laid out at random. Some of the words
 * are ones that the reader has never been told.
 */
final class RandomSheet {
  private enum Fault {
    NONE,
    GAMMA,
    ONE_STEP,
    DIM,
    ROOM_LIGHT,
    UNEVEN
  }

  private enum Layout {
    COLUMNS,
    KEY_COLUMN,
    STACKED_BLOCKS,
    BLOCKS_SIDE_BY_SIDE
  }

  /** The luminances are as written, and the target is between their ends as seen. */
  private record Display(
      String name, Fault fault, double[] luminances, GsdfRange target, double roomLight) {}

  private static final String[] LEVEL = {
    "DDL",
    "Gray level",
    "p-value",
    "Level",
    "Grauwert",
    "Niveau de gris",
    "Input",
    "Szarość",
    "GL",
    "階調"
  };
  private static final String[] MEASURED = {
    "Luminance (cd/m2)",
    "Measured",
    "Actual",
    "L [cd/m²]",
    "Reading",
    "Ist",
    "Luminance mesurée",
    "Lv",
    "Odczyt",
    "Mitattu",
    "cd/m2",
    "測定値",
    "Photometer",
    "Result"
  };
  private static final String[] TARGET = {
    "Target",
    "Luminance (target)",
    "GSDF",
    "Expected (cd/m2)",
    "Soll",
    "Ideal L",
    "Wzorzec",
    "Tavoite",
    "Reference",
    "DICOM curve",
    "Cible"
  };
  private static final String[] JND = {"JND", "JND index", "J", "Indeks", "j(L)"};
  private static final String[] DEVIATION = {
    "Deviation %", "Error", "Abweichung", "Poikkeama", "Δ (%)"
  };
  private static final String[] INDEX = {"#", "No.", "Step", "Lp.", "Row"};
  private static final String[] DISPLAY = {
    "Monitor", "Display", "Screen", "Bildschirm", "Näyttö", "Serial number", "Device ID"
  };
  private static final String[] AMBIENT = {
    "Lamb",
    "Ambient luminance (cd/m2)",
    "L_amb [cd/m²]",
    "Reflected room light (cd/m2)",
    "Umgebungsleuchtdichte",
    "Luminance ambiante"
  };
  private static final String[][] NAMES = {
    {"Monitor 1", "Monitor 2", "Monitor 3", "Monitor 4"},
    {"RR1-L", "RR2-R", "RR3-L", "RR4-R"},
    {"CT console", "MR console", "Mammo", "Theatre"},
    {"A10234", "A10235", "B88012", "B88013"},
    {"Left", "Right"}
  };
  private static final String[][] SPOTS = {
    {"centre", "UL", "UR", "LL", "LR"},
    {"Center", "Top left", "Top right", "Bottom left", "Bottom right"},
    {"Mitte", "oben links", "oben rechts", "unten links", "unten rechts"}
  };

  private final Random random;
  private final List<Display> displays = new ArrayList<>();
  private final int count;
  private final boolean included;
  private final boolean roomLight;
  private final boolean uniformity;
  private final int digits;
  private final IntFunction<String> level;
  private final String[] words;
  private final String[] spots;
  private final List<Integer> decoys = new ArrayList<>();
  final String text;

  RandomSheet(long seed) {
    random = new Random(seed);
    random.nextLong();
    Layout layout = Layout.values()[random.nextInt(4)];
    boolean across = random.nextInt(3) == 0;
    count = random.nextInt(6) == 0 ? 52 : 18;
    roomLight = random.nextInt(3) == 0;
    included = roomLight && random.nextInt(3) == 0;
    uniformity = random.nextInt(4) == 0;
    digits = 3 + random.nextInt(2);
    level = levels();
    words =
        new String[] {
          pick(INDEX),
          pick(TARGET),
          pick(JND),
          pick(DEVIATION),
          included ? pick("L'", "L + Lamb (cd/m2)", "Luminance incl. ambient") : pick(MEASURED),
          pick(LEVEL),
          pick(AMBIENT)
        };
    spots = SPOTS[random.nextInt(SPOTS.length)];
    IntStream.range(0, 4).filter(i -> random.nextInt(3) == 0).forEach(decoys::add);
    decoys.add(4);
    Collections.shuffle(decoys, random);
    String[] names = NAMES[random.nextInt(NAMES.length)];
    double white = 350 + 200 * random.nextDouble();
    for (int i = random.nextInt(names.length); i >= 0; i--) {
      displays.add(display(names[displays.size()], white));
    }
    List<List<String>> rows = lay(layout);
    rows = across ? transposed(rows) : rows;
    if (random.nextBoolean()) {
      rows.addAll(
          0,
          List.of(
              List.of("Annual display QA"),
              List.of("Tester", "Physics"),
              List.of("Date", "2026-03-02"),
              List.of()));
    }
    if (random.nextInt(4) == 0) {
      rows.addAll(List.of(List.of(), List.of("Limit (%)", "10"), List.of("Signed")));
    }
    String separator = pick(",", ";", "\t", "|");
    boolean comma = !separator.equals(",") && random.nextBoolean();
    String margin = separator.repeat(random.nextInt(4) == 0 ? 1 : 0);
    text =
        rows.stream()
            .map(
                row ->
                    margin
                        + row.stream()
                            .map(cell -> comma ? cell.replaceAll("(\\d)\\.(\\d)", "$1,$2") : cell)
                            .collect(Collectors.joining(separator)))
            .collect(Collectors.joining(pick("\n", "\r\n")));
  }

  /** P or F for each display. */
  String verdicts() {
    return displays.stream()
        .map(each -> each.fault() == Fault.NONE ? "P" : "F")
        .collect(Collectors.joining());
  }

  /** The names of the displays that fail. */
  List<String> failing() {
    return displays.stream().filter(each -> each.fault() != Fault.NONE).map(Display::name).toList();
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private IntFunction<String> levels() {
    return switch (random.nextInt(count == 18 ? 6 : 3)) {
      case 0, 1 -> i -> String.valueOf(255 * i / (count - 1));
      case 2 -> i -> String.valueOf(Math.round(4095.0 * i / (count - 1)));
      case 3 -> i -> String.format(Locale.ROOT, "TG18-LN12-%02d", i + 1);
      case 4 -> i -> String.format(Locale.ROOT, "LN%02d", i + 1);
      default -> i -> String.format(Locale.ROOT, "%.1f%%", 100.0 * i / 17);
    };
  }

  private Display display(String name, double usualWhite) {
    Fault fault = random.nextBoolean() ? Fault.NONE : Fault.values()[1 + random.nextInt(5)];
    if ((fault == Fault.ROOM_LIGHT && (!roomLight || included))
        || (fault == Fault.UNEVEN && !uniformity)
        || (fault == Fault.DIM && name.matches("Left|Right|Monitor [12]"))) {
      fault = Fault.ONE_STEP;
    }
    double white = fault == Fault.DIM ? 140 : usualWhite * (1 + 0.04 * random.nextDouble());
    double black = white / (300 + 100 * random.nextDouble());
    double light =
        !roomLight
            ? 0
            : fault == Fault.ROOM_LIGHT
                ? 1.5
                : Math.rint(100 * black * (0.1 + 0.25 * random.nextDouble())) / 100;
    GsdfRange range = GsdfRange.between(black, white);
    // One display in five is the GSDF exactly, which makes it look like a target.
    double noise = random.nextInt(5) == 0 ? 0 : 0.004;
    int step = (count - 1) / 17 * (2 + random.nextInt(14));
    double[] luminances = new double[count];
    for (int i = 0; i < count; i++) {
      double p = i / (count - 1.0);
      double seen =
          fault == Fault.GAMMA ? black + (white - black) * Math.pow(p, 2.2) : range.luminanceAt(p);
      seen *=
          (1 + noise * (2 * random.nextDouble() - 1))
              * (fault == Fault.ONE_STEP && i == step ? 1.07 : 1);
      luminances[i] = included || fault == Fault.ROOM_LIGHT ? seen : seen - light;
    }
    return new Display(name, fault, luminances, range, light);
  }

  private String number(double value) {
    return String.format(Locale.ROOT, "%." + digits + "f", value);
  }

  private String cell(Display display, int kind, int i) {
    double target = display.target().luminanceAt(i / (count - 1.0));
    return switch (kind) {
      case 0 -> String.valueOf(i + 1);
      case 1 -> number(target);
      case 2 -> String.format(Locale.ROOT, "%.1f", Gsdf.jnd(target));
      case 3 -> String.format(Locale.ROOT, "%.2f", 100 * (display.luminances()[i] / target - 1));
      default -> number(display.luminances()[i]);
    };
  }

  private String spot(Display display, int i) {
    return number(new double[] {160, 152, display.fault() == Fault.UNEVEN ? 95 : 149, 155, 151}[i]);
  }

  /** A header and a row for each level, then the room light and the spots under the readings. */
  private List<List<String>> table(Display display) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(row(words[5], kind -> words[kind]));
    IntStream.range(0, count)
        .forEach(i -> rows.add(row(level.apply(i), kind -> cell(display, kind, i))));
    if (roomLight) {
      rows.add(row(words[6], kind -> kind == 4 ? number(display.roomLight()) : ""));
    }
    IntStream.range(0, uniformity ? 5 : 0)
        .forEach(
            i -> rows.add(row("UNL80 " + spots[i], kind -> kind == 4 ? spot(display, i) : "")));
    return rows;
  }

  private List<String> row(String first, IntFunction<String> cells) {
    List<String> row = new ArrayList<>(List.of(first));
    decoys.forEach(kind -> row.add(cells.apply(kind)));
    return row;
  }

  private List<List<String>> lay(Layout layout) {
    if (displays.size() == 1 && random.nextBoolean()) {
      return table(displays.get(0));
    }
    List<List<String>> rows = new ArrayList<>();
    String key = pick(DISPLAY);
    boolean twoRows = included || decoys.size() > 1;
    for (Display display : displays) {
      List<List<String>> table = table(display);
      switch (layout) {
        case COLUMNS -> {
          if (twoRows) {
            table.add(0, row("", kind -> kind == decoys.get(0) ? display.name() : ""));
          } else {
            table.get(0).set(1, display.name());
          }
          append(rows, table, rows.isEmpty() ? 0 : 1, 0);
        }
        case KEY_COLUMN -> {
          IntStream.range(0, table.size())
              .forEach(i -> table.get(i).add(0, i == 0 ? key : display.name()));
          rows.addAll(table.subList(rows.isEmpty() ? 0 : 1, table.size()));
        }
        case STACKED_BLOCKS -> {
          rows.add(List.of(display.name()));
          rows.addAll(table);
          rows.add(List.of());
        }
        case BLOCKS_SIDE_BY_SIDE -> {
          table.add(0, row(display.name(), kind -> ""));
          append(rows, table, 0, rows.isEmpty() ? 0 : 1);
        }
      }
    }
    return rows;
  }

  private static void append(List<List<String>> rows, List<List<String>> table, int from, int gap) {
    for (int i = 0; i < table.size(); i++) {
      if (rows.size() <= i) {
        rows.add(new ArrayList<>());
      }
      rows.get(i).addAll(Collections.nCopies(gap, ""));
      rows.get(i).addAll(table.get(i).subList(from, table.get(i).size()));
    }
  }

  private static List<List<String>> transposed(List<List<String>> rows) {
    return IntStream.range(0, rows.stream().mapToInt(List::size).max().orElseThrow())
        .mapToObj(i -> rows.stream().map(row -> i < row.size() ? row.get(i) : "").toList())
        .collect(Collectors.toCollection(ArrayList::new));
  }
}
