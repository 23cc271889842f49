package org.isolume.cli.fleet;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.isolume.cli.common.UserFiles;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.services.fleet.FleetValues;
import org.isolume.v1.Ambient;

/** Reads a spreadsheet that lists files of readings, with the display and date of each. */
final class ImportList {
  private static final int MAX_BYTES = 16 << 20;
  private static final List<String> NEEDED = List.of("file", "display", "date");
  private static final List<String> OPTIONAL =
      List.of("use", "site", "room", "workstation", "ambient", "lux", "reflection", "notes");

  private ImportList() {}

  /**
   * The rows by their line numbers.
   *
   * @param problems receives a sentence for each line that cannot be read
   */
  static Map<Integer, ImportRow> read(Path list, List<String> problems) {
    List<String> lines = text(list).lines().toList();
    Map<Integer, ImportRow> rows = new LinkedHashMap<>();
    List<String> header = List.of();
    char separator = ',';
    for (int number = 1; number <= lines.size(); number++) {
      String line = lines.get(number - 1);
      try {
        if (line.matches("[\\s,;]*") || line.startsWith("#") || line.matches("sep=.")) {
          continue;
        }
        if (header.isEmpty()) {
          separator = line.contains("\t") ? '\t' : line.contains(";") ? ';' : ',';
          header = header(cells(line, separator));
        } else {
          rows.put(number, row(list, header, cells(line, separator)));
        }
      } catch (BadInputException e) {
        String problem = UserFiles.nameOf(list) + ", line " + number + ": " + e.getMessage();
        if (header.isEmpty()) {
          throw new BadInputException(problem, e);
        }
        problems.add(problem);
      }
    }
    if (rows.isEmpty() && problems.isEmpty()) {
      throw new BadInputException(UserFiles.nameOf(list) + " lists no files.");
    }
    return rows;
  }

  /** A code page is not guessed, because a garbled name would become a new display. */
  private static String text(Path list) {
    byte[] content = UserFiles.read(list, MAX_BYTES);
    boolean marked = content.length > 1 && (content[0] & content[1] & 0xFE) == 0xFE;
    try {
      return (marked ? UTF_16 : UTF_8)
          .newDecoder()
          .decode(ByteBuffer.wrap(content))
          .toString()
          .replaceAll("[\uFEFF\u200B\u001A]", "")
          .replace('\u00A0', ' ');
    } catch (CharacterCodingException e) {
      throw new BadInputException(
          UserFiles.nameOf(list) + " is not Unicode text. Save it as 'CSV UTF-8'.", e);
    }
  }

  private static List<String> header(List<String> cells) {
    List<String> names = cells.stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
    List<String> given = names.stream().filter(name -> !name.isEmpty()).toList();
    // A misspelt column must not be passed over: it may hold the room light.
    Optional<String> unknown =
        given.stream()
            .filter(name -> !NEEDED.contains(name) && !OPTIONAL.contains(name))
            .findFirst();
    if (!given.containsAll(NEEDED)
        || Set.copyOf(given).size() < given.size()
        || unknown.isPresent()) {
      throw new BadInputException(
          unknown.map(name -> Text.quote(name) + " is not a known column. ").orElse("")
              + "The header needs the columns file, display and date, and may have "
              + String.join(", ", OPTIONAL)
              + ", each once.");
    }
    return names;
  }

  private static ImportRow row(Path list, List<String> header, List<String> cells) {
    Map<String, String> named = new HashMap<>();
    for (int column = 0; column < cells.size(); column++) {
      String name = column < header.size() ? header.get(column) : "";
      if (name.isEmpty() && !cells.get(column).isEmpty()) {
        throw new BadInputException(
            Text.quote(cells.get(column)) + " is in a column without a name.");
      }
      named.put(name, cells.get(column));
    }
    UnaryOperator<String> cell = name -> named.getOrDefault(name, "");
    FleetValues.requireName("The file", cell.apply("file"));
    if (!cell.apply("date").isEmpty()) {
      Moments.requireNotAhead(cell.apply("date"));
    }
    Ambient.Builder ambient = Ambient.newBuilder();
    number(cell.apply("ambient")).ifPresent(ambient::setReflectedLuminance);
    number(cell.apply("lux")).ifPresent(ambient::setIlluminanceLux);
    number(cell.apply("reflection")).ifPresent(ambient::setReflectionCoefficient);
    return new ImportRow(
        file(list, cell.apply("file")),
        cell.apply("display"),
        cell.apply("date"),
        cell.apply("use"),
        cell.apply("site"),
        cell.apply("room"),
        cell.apply("workstation"),
        ambient.build());
  }

  private static Path file(Path list, String name) {
    try {
      Path file = list.resolveSibling(name);
      if (!Files.exists(file)) {
        throw new BadInputException("There is no file " + file + ".");
      }
      return file;
    } catch (InvalidPathException e) {
      throw new BadInputException(Text.quote(name) + " is not a file's name.", e);
    }
  }

  private static Optional<Double> number(String cell) {
    if (!cell.matches("(\\d{0,9}[.,]?\\d{1,17}([eE][+-]?\\d{1,2})?)?")) {
      throw new BadInputException(Text.quote(cell) + " is not a number.");
    }
    return cell.isEmpty()
        ? Optional.empty()
        : Optional.of(Double.parseDouble(cell.replace(',', '.')));
  }

  private static List<String> cells(String line, char separator) {
    try (CSVParser parser =
        CSVParser.parse(
            line,
            CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .get())) {
      return parser.stream().flatMap(CSVRecord::stream).map(String::strip).toList();
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException("A quotation mark is out of place.", e);
    }
  }
}
