package org.isolume.services.profile;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.core.report.Block.Row;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.LikelyErrors;
import org.isolume.v1.LikelyRange;
import org.isolume.v1.Prediction;

/** A calibration's likely errors, in the same words for the report and the terminal. */
public final class PredictionTable {
  public static final String TITLE = "Likely on the display";

  /** Introduces the figures that take the fit for the truth. */
  public static final String BEST_CASE = "At best, if the fit were exact";

  private PredictionTable() {}

  /** The reply must have a prediction. */
  public static Block.Table of(BuildCalibrationResponse reply) {
    List<Row> rows = new ArrayList<>();
    Prediction prediction = reply.getPrediction();
    prediction.getLinkList().forEach(errors -> rows.add(row("link.icc, unrounded", errors)));
    prediction
        .getLinkAtEightBitsList()
        .forEach(errors -> rows.add(row("link.icc at 8 bits", errors)));
    String table = "lut.csv at " + reply.getSettings().getBits() + " bits";
    prediction.getTableList().forEach(errors -> rows.add(row(table, errors)));
    boolean colors = rows.stream().anyMatch(row -> !row.cells().get(4).isEmpty());
    List<String> header =
        List.of("Through", "Levels", "Worst contrast error", "Worst JND step", "Worst colour step");
    int columns = header.size() - (colors ? 0 : 1);
    return new Block.Table(
        header.subList(0, columns),
        rows.stream().map(row -> new Row(row.tone(), row.cells().subList(0, columns))).toList());
  }

  /** What the ranges rest on. */
  public static String basis(Prediction prediction) {
    return Text.format(
            "The ranges include the model's error and the meter's noise, estimated at %.2f%% a reading.",
            prediction.getMeterNoisePercent())
        + (prediction.getLevelUnevenness() < 0.05
            ? ""
            : Text.format(
                prediction.getUnevenFromRounding()
                    ? " The readings also scatter by %.2f of a level, as from rounding on the way to the panel. Only the ranges at 8 bits include that."
                    : " They also include the display's single levels, which lie about %.2f of a level from a smooth curve.",
                prediction.getLevelUnevenness()));
  }

  private static Row row(String route, LikelyErrors errors) {
    return Row.of(
        route,
        String.valueOf(errors.getLevels()),
        text(errors.getContrastError()),
        text(errors.getJndStepError()),
        errors.hasColorStepError() ? text(errors.getColorStepError()) : "");
  }

  /** Rounded outwards. */
  private static String text(LikelyRange range) {
    boolean fine = range.getHighPercent() < 20;
    double scale = fine ? 10 : 1;
    return Text.format(
        fine ? "%.1f to %.1f%%" : "%.0f to %.0f%%",
        Math.floor(scale * range.getLowPercent()) / scale,
        Math.ceil(scale * range.getHighPercent()) / scale);
  }
}
