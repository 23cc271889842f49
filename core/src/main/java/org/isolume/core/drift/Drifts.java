package org.isolume.core.drift;

import java.util.function.UnaryOperator;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.measurement.RoomLight;

/**
 * A calibrated display with one property changed (White Paper 44, section 8). Each method gives the
 * light that is seen for a pixel.
 *
 * @param panel the display's own light for a drive
 * @param calibration from pixel to drive
 */
public record Drifts(Display panel, UnaryOperator<Rgb> calibration, RoomLight room) {
  /** The share of Z that yellowing takes in one half-life. It is an assumption. */
  public static final double YELLOWING = 0.1;

  public double white() {
    return panel.show(Rgb.WHITE).y();
  }

  /** The panel's own; for one whose black is below the GSDF's range, to that range. */
  public double contrastRatio() {
    return white() / Math.max(Gsdf.MIN_LUMINANCE, panel.show(Rgb.BLACK).y());
  }

  /** The power law through the panel's middle gray. */
  public double gamma() {
    double black = panel.show(Rgb.BLACK).y();
    return Math.log((panel.show(Rgb.gray(0.5)).y() - black) / (white() - black)) / Math.log(0.5);
  }

  /** The backlight changes, so that black changes with white. */
  public Display withWhite(double luminance) {
    double factor = luminance / white();
    return seen(drive -> panel.show(drive).times(factor));
  }

  /** Black changes and white stays. */
  public Display withContrastRatio(double ratio) {
    Xyz white = panel.show(Rgb.WHITE);
    double leak = Math.max(-panel.show(Rgb.BLACK).y() / white.y(), 1 / ratio - 1 / contrastRatio());
    return seen(drive -> panel.show(drive).times(1 - leak).plus(white.times(leak)));
  }

  public Display withGamma(double gamma) {
    double power = gamma / gamma();
    return seen(
        drive ->
            panel.show(
                new Rgb(
                    Math.pow(drive.red(), power),
                    Math.pow(drive.green(), power),
                    Math.pow(drive.blue(), power))));
  }

  public Display withRoomLight(double reflectedLuminance) {
    return new Drifts(panel, calibration, RoomLight.ofLuminance(reflectedLuminance)).seen(panel);
  }

  /** The backlight dims and yellows. */
  public Display aged(double halfLives) {
    return seen(
        drive -> {
          Xyz light = panel.show(drive).times(Math.pow(0.5, halfLives));
          return new Xyz(light.x(), light.y(), light.z() * Math.pow(1 - YELLOWING, halfLives));
        });
  }

  /** With no drift. */
  public Display unchanged() {
    return seen(panel);
  }

  private Display seen(Display changed) {
    Xyz reflection = room.xyz();
    return pixel -> changed.show(calibration.apply(pixel)).plus(reflection);
  }
}
