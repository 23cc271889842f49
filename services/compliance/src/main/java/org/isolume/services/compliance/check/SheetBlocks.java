package org.isolume.services.compliance.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.core.report.Block.Cell;
import org.isolume.services.common.CellNotes;
import org.isolume.v1.CellUse;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.EarlierResult;
import org.isolume.v1.LuminanceResponse;
import org.isolume.v1.MeasurementSet;

/** What a report says of the sheet behind a result: its cells and its earlier occasions. */
public final class SheetBlocks {
  private SheetBlocks() {}

  /** The notes without those that list cells, which the appendix has. */
  static List<String> withoutCells(List<String> notes, MeasurementSet set) {
    List<String> cells =
        Stream.concat(CellNotes.unused(set).stream(), CellNotes.understood(set).stream()).toList();
    return notes.stream().filter(Predicate.not(cells::contains)).toList();
  }

  /** How the figures have changed since each earlier occasion, under a heading, or nothing. */
  public static List<Block> changes(CheckResponse reply) {
    if (reply.getEarlierCount() == 0 || !reply.hasLuminanceResponse()) {
      return List.of();
    }
    LuminanceResponse now = reply.getLuminanceResponse();
    List<List<Cell>> rows = new ArrayList<>();
    for (EarlierResult earlier : reply.getEarlierList()) {
      LuminanceResponse then = earlier.getLuminanceResponse();
      rows.add(
          Stream.of(
                  occasion(earlier),
                  change(then, now, LuminanceResponse::getMaxLuminance),
                  change(then, now, LuminanceResponse::getMinLuminance),
                  change(then, now, LuminanceResponse::getLuminanceRatio),
                  then.hasMaxContrastErrorPercent() && now.hasMaxContrastErrorPercent()
                      ? Text.format(
                          "%.1f to %.1f",
                          then.getMaxContrastErrorPercent(), now.getMaxContrastErrorPercent())
                      : "-")
              .map(Cell::of)
              .toList());
    }
    return List.of(
        new Block.Heading("Change since earlier readings, which are not judged"),
        new Block.Grid(
            List.of("Since", "L′max (cd/m²)", "L′min (cd/m²)", "Ratio", "Contrast error (%)"),
            rows));
  }

  /** Which cells were read as what, or nothing for readings that came from no sheet. */
  static List<Block> appendix(MeasurementSet set) {
    if (set.getCellsCount() == 0) {
      return List.of();
    }
    return List.of(
        new Block.Heading("Appendix: how the sheet was read"),
        new Block.Grid(
            List.of("Cells", "Taken as"),
            set.getCellsList().stream()
                .sorted(Comparator.comparing(CellUse::getKind))
                .map(use -> List.of(Cell.of(use.getCells().replace(",", ", ")), meaning(use)))
                .toList(),
            2));
  }

  /** The same for many displays, on pages of their own. */
  public static List<Block> appendix(List<CheckResponse> displays) {
    List<String> lines = new ArrayList<>();
    for (CheckResponse display : displays) {
      MeasurementSet set = display.getMeasurements();
      if (set.getCellsCount() > 0) {
        lines.add(
            Stream.concat(CellNotes.understood(set).stream(), CellNotes.unused(set).stream())
                .collect(Collectors.joining(" ", display.getName() + ". ", "")));
      }
    }
    return lines.isEmpty()
        ? List.of()
        : List.of(
            new Block.Page(
                "Appendix", "How the sheets were read", List.of(new Block.Notes(lines))));
  }

  private static Cell meaning(CellUse use) {
    return switch (use.getKind()) {
      case READ -> Cell.of(use.getMeaning());
      case DERIVED -> Cell.of("not a reading: " + use.getMeaning());
      default -> new Cell("not used: " + use.getMeaning(), Block.Tone.CAUTION);
    };
  }

  private static String occasion(EarlierResult earlier) {
    String name =
        Stream.of(earlier.getName(), earlier.getDate().replace('T', ' '))
            .filter(part -> !part.isEmpty())
            .distinct()
            .collect(Collectors.joining(", "));
    if (name.isEmpty()) {
      return earlier.getBaseline() ? "Baseline" : "Earlier";
    }
    return earlier.getBaseline() && !name.matches("(?i).*baseline.*") ? name + " (baseline)" : name;
  }

  private static String change(
      LuminanceResponse then, LuminanceResponse now, ToDoubleFunction<LuminanceResponse> figure) {
    double from = figure.applyAsDouble(then);
    double to = figure.applyAsDouble(now);
    double percent = 100 * (to / from - 1);
    return Text.number(from)
        + " to "
        + Text.number(to)
        + (Double.isFinite(percent) ? Text.format(" (%+.1f%%)", percent) : "");
  }
}
