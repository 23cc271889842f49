package org.isolume.gateway.dashboard.fleet;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.isolume.core.Text;
import org.isolume.gateway.dashboard.ui.Component.Tile;
import org.isolume.gateway.dashboard.ui.Component.Tiles;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.DisplayState;
import org.isolume.v1.LightRange;
import org.isolume.v1.LuminanceResponse;
import org.isolume.v1.Metric;
import org.isolume.v1.StateReason;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;

/** A result's main figures in large type, with every one that failed marked and its limit given. */
public final class FigureTiles {
  private FigureTiles() {}

  static Tiles of(CheckResponse result) {
    return of(result, roomLight(result.hasRoomLight(), result.getRoomLight()));
  }

  /** For a display's last test, whose range of room light is marked if the room has left it. */
  static Tiles of(CheckResponse result, DisplayState state) {
    Tile range = roomLight(result.hasRoomLight(), result.getRoomLight());
    return of(
        result,
        state.getReasonsList().stream()
            .filter(reason -> reason.getCode() == StateReason.Code.ROOM_LIGHT_OUT_OF_RANGE)
            .findFirst()
            .map(
                reason ->
                    marked(
                        range,
                        Labels.badge(reason.getStatus()).style(),
                        state.hasIlluminanceLux()
                            ? "the room has " + Text.number(state.getIlluminanceLux()) + " lux"
                            : "the room is outside it"))
            .orElse(range));
  }

  private static Tiles of(CheckResponse result, Tile roomLight) {
    LuminanceResponse response = result.getLuminanceResponse();
    Map<Metric, Tile> tiles = new LinkedHashMap<>();
    tiles.put(
        Metric.MAX_LUMINANCE,
        new Tile("White, L′max", Text.number(response.getMaxLuminance()), "cd/m²"));
    tiles.put(
        Metric.MIN_LUMINANCE,
        new Tile("Black, L′min", Text.number(response.getMinLuminance()), "cd/m²"));
    tiles.put(
        Metric.LUMINANCE_RATIO,
        new Tile("Luminance ratio", Text.number(response.getLuminanceRatio()), "L′max / L′min"));
    if (result.hasColorAccuracy() && !response.hasMaxContrastErrorPercent()) {
      tiles.put(
          Metric.MAX_COLOR_ERROR,
          new Tile(
              "Colour error",
              Text.format("%.1f", result.getColorAccuracy().getMaxError()),
              "ΔE00, worst patch"));
    } else {
      tiles.put(
          Metric.CONTRAST_ERROR,
          new Tile(
              "Contrast error",
              Labels.percent(
                  response.hasMaxContrastErrorPercent(), response.getMaxContrastErrorPercent()),
              "worst of 18 levels"));
    }
    for (TestResult test : result.getTestsList()) {
      Metric metric = test.getLimit().getMetric();
      Tile tile =
          tiles.getOrDefault(
              metric, new Tile(Labels.capitalize(test.getName()), Results.value(test), ""));
      String limit = Labels.limit(test.getLimit());
      if (test.getStatus() == TestStatus.FAILED && tile.style() != StatusStyle.FAILED) {
        tiles.put(metric, marked(tile, StatusStyle.FAILED, "fails: must be " + limit));
      } else if (test.getStatus() == TestStatus.PASSED
          && test.getMarginal()
          && tile.style() == StatusStyle.PLAIN) {
        tiles.put(metric, marked(tile, StatusStyle.MARGINAL, "marginal: must be " + limit));
      }
    }
    List<Tile> shown = new ArrayList<>(tiles.values());
    if (result.hasRoomLight()
        || !result.hasColorAccuracy()
        || roomLight.style() != StatusStyle.PLAIN) {
      shown.add(roomLight);
    }
    return new Tiles(shown);
  }

  private static Tile marked(Tile tile, StatusStyle style, String remark) {
    return new Tile(
        style, tile.name(), tile.value(), Labels.joined(tile.detail(), remark), "", false);
  }

  /** In lux where the screen's reflection is known, and otherwise as reflected luminance. */
  public static Tile roomLight(boolean found, LightRange range) {
    String name = "Passes in room light of";
    if (!found) {
      return new Tile(name, Labels.NONE, "no range was found");
    }
    boolean lux = range.hasMinLux();
    // Rounded inwards, so that the range shown is never wider than the true one.
    String least =
        threeDigits(lux ? range.getMinLux() : range.getMinReflectedLuminance(), RoundingMode.UP);
    String most =
        threeDigits(lux ? range.getMaxLux() : range.getMaxReflectedLuminance(), RoundingMode.DOWN);
    return new Tile(
        name,
        range.hasMaxLux() || range.hasMaxReflectedLuminance()
            ? least + " to " + most
            : least + " up",
        lux ? "lux" : "cd/m², reflected");
  }

  private static String threeDigits(double value, RoundingMode rounding) {
    return BigDecimal.valueOf(value)
        .round(new MathContext(3, rounding))
        .stripTrailingZeros()
        .toPlainString();
  }
}
