package org.isolume.services.common;

import java.util.List;
import org.isolume.core.Text;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.report.Block;
import org.isolume.core.report.Block.Row;
import org.isolume.v1.ResponseErrors;

/** The table of the worst errors at 18, 52 and 256 levels. */
public final class ResponseTable {
  private ResponseTable() {}

  public static Block.Table of(List<ResponseErrors> errors) {
    return new Block.Table(
        List.of("Levels", "Worst contrast error", "Worst JND step error"),
        GrayResponse.LEVEL_COUNTS.stream().map(levels -> row(levels, errors)).toList());
  }

  private static Row row(int levels, List<ResponseErrors> errors) {
    String name = String.valueOf(levels);
    return errors.stream()
        .filter(found -> found.getLevels() == levels)
        .findFirst()
        .map(
            found ->
                Row.of(
                    name,
                    Text.format("%.2f%%", found.getMaxContrastErrorPercent()),
                    Text.format("%.2f%%", found.getMaxJndStepErrorPercent())))
        .orElse(Row.of(name, "not measured", "not measured"));
  }
}
