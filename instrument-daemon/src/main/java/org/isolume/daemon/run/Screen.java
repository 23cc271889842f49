package org.isolume.daemon.run;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.core.measurement.Spot;
import org.isolume.daemon.ddc.Backlight;
import org.isolume.daemon.meter.RunCancelledException;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.RunProgress;

/**
 * The display under test. Any call throws {@link RunCancelledException} once the person at the
 * screen has stopped the run, but for {@link #restore}, which must still work then.
 */
public interface Screen {
  /** Shows a patch in the middle of the surround, through the table that is loaded. */
  void show(Rgb pixel);

  /** Fills the screen with the pixel and outlines a tenth of it at the spot, as TG18-UNL does. */
  default void showField(Rgb pixel, Spot spot) {
    throw new BadInputException("This screen cannot show the fields that uniformity needs.");
  }

  /**
   * Shows a question or an instruction clear of the patch, and waits for Enter.
   *
   * @return what was typed before it, which may be nothing
   */
  default String prompt(String text) {
    throw new BadInputException("This screen cannot ask: " + text);
  }

  /** Marks where the meter goes, and waits until a person has put it there. */
  default void placeMeter(String instruction) {}

  /** Shows how far the run has come, clear of the patch. */
  default void showProgress(RunProgress progress) {}

  /** Whether the pointer crossed the patch, or something covered it, since it was last shown. */
  default boolean disturbed() {
    return false;
  }

  /** Lets time pass. An emulated screen does so at once. */
  void pause(Duration time);

  /** The time since some fixed moment, on the clock that {@link #pause} follows. */
  default Duration clock() {
    return Duration.ofNanos(System.nanoTime());
  }

  VideoLut table();

  /** Loads a table on trial. A run ends its trials with {@link #keep} or {@link #restore}. */
  void load(VideoLut table);

  /** The display passed with the table that is loaded, which is to stay. */
  default void keep(BuildCalibrationResponse calibration) {}

  /** Puts back what {@link #table} gave before the trials. */
  default void restore(VideoLut previous) {
    load(previous);
  }

  /** Empty for a screen that is no monitor of this desktop. */
  default Optional<Backlight> backlight() {
    return Optional.empty();
  }

  /** Throws if the monitor's own settings are not those that the readings began with. */
  default void requireSameSettings() {}

  /** What a report must say about where the loaded table acts. */
  List<String> notes();
}
