package org.isolume.daemon.run;

import java.util.List;
import java.util.function.UnaryOperator;
import org.isolume.core.Text;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.meter.MeterException;

/** Tells a table that never reaches the panel from a display that cannot be calibrated. */
final class TableEffect {
  private static final String PHASE = "Checking that a table acts";

  /** White through this table is a quarter dimmer, or more, on any likely panel. */
  private static final VideoLut DIMMER = new VideoLut(List.of(Rgb.BLACK, Rgb.gray(0.8)));

  private TableEffect() {}

  /** Throws unless a dimmer table dims white. The caller restores the table that was loaded. */
  static void require(Screen screen, PatchReader reader) {
    double bare = white(screen, reader, VideoLut.IDENTITY);
    double dimmed = white(screen, reader, DIMMER);
    if (dimmed > 0.95 * bare) {
      throw new MeterException(
          "A table changes nothing on this screen, so the display cannot be calibrated here. Switch off HDR and the system's colour management, and use no remote session. White was "
              + Text.number(bare)
              + " cd/m², and "
              + Text.number(dimmed)
              + " through a much dimmer table.");
    }
  }

  private static double white(Screen screen, PatchReader reader, VideoLut table) {
    screen.load(table);
    MeasuredPatch white = MeasuredPatch.through(UnaryOperator.identity(), Rgb.WHITE);
    reader.read(PHASE, white, 1);
    return white.luminance();
  }
}
