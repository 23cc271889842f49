package org.isolume.services.profile;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.core.report.Block.Row;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.ColorErrors;
import org.isolume.v1.LinkErrors;
import org.isolume.v1.ProfileQuality;

/** A calibration's quality tests, in the same words for the report and the terminal. */
public final class QualityTable {
  private QualityTable() {}

  /** The target's name, as people write it. */
  public static String targetName(CalibrationSettings settings) {
    return ProfileSettings.target(settings).label();
  }

  public static Block.Table of(ProfileQuality quality) {
    List<Row> rows = new ArrayList<>();
    if (quality.hasModelError()) {
      rows.add(
          Row.of(
              "Display model, expected error (ΔE00)",
              Text.format("%.3f mean", quality.getModelError())));
    }
    rows.add(row("display.icc fidelity", quality.getDisplay().getFidelity()));
    rows.add(row("display.icc round trip", quality.getDisplay().getRoundTrip()));
    rows.add(row("target.icc fidelity", quality.getTarget().getFidelity()));
    rows.add(row("target.icc round trip", quality.getTarget().getRoundTrip()));
    for (LinkErrors errors : quality.getLinkList()) {
      String levels = " steps through link.icc, " + errors.getLevels() + " levels";
      rows.add(
          Row.of("Gray" + levels, Text.format("%.2f%% worst", errors.getGrayDeviationPercent())));
      if (errors.hasColorDeviationPercent()) {
        rows.add(
            Row.of(
                "Colour" + levels, Text.format("%.2f%% worst", errors.getColorDeviationPercent())));
      }
    }
    if (quality.hasSmoothness()) {
      rows.add(
          Row.of("Smoothness through link.icc", Text.format("%.4f mean", quality.getSmoothness())));
    }
    if (quality.hasWhite()) {
      rows.add(
          Row.of(
              "White",
              Text.format("x %.4f, y %.4f", quality.getWhite().getX(), quality.getWhite().getY())));
    }
    return new Block.Table(List.of("Profile test", "On the fit"), rows);
  }

  private static Row row(String name, ColorErrors errors) {
    return Row.of(
        name + " (ΔE00)", Text.format("%.3f mean, %.3f worst", errors.getMean(), errors.getMax()));
  }
}
