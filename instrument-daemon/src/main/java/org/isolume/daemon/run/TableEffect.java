package org.isolume.daemon.run;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.isolume.core.Text;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.meter.MeterException;
import org.isolume.v1.Verdict;

/** Tells a table that never reaches the panel from a display that cannot be calibrated. */
final class TableEffect {
  private static final String PHASE = "Checking that a table acts";

  /** White through this table is a quarter dimmer, or more, on any likely panel. */
  private static final VideoLut DIMMER = new VideoLut(List.of(Rgb.BLACK, Rgb.gray(0.8)));

  private TableEffect() {}

  /**
   * Runs a calibration. If it does not pass, or its readings contradict each other, this finds out
   * whether a table acts at all. The caller then restores the table that was loaded.
   */
  static CalibrationRun.Result checkedOnFailure(
      Screen screen, PatchReader reader, Supplier<CalibrationRun.Result> calibration) {
    CalibrationRun.Result result;
    try {
      result = calibration.get();
    } catch (StatusRuntimeException e) {
      if (e.getStatus().getCode() == Status.Code.INVALID_ARGUMENT) {
        require(screen, reader);
      }
      throw e;
    }
    if (result.after().getVerdict() != Verdict.PASS) {
      require(screen, reader);
    }
    return result;
  }

  private static void require(Screen screen, PatchReader reader) {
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
