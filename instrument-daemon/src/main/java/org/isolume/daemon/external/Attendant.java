package org.isolume.daemon.external;

import java.time.Duration;
import java.util.Optional;
import org.isolume.daemon.external.PatternSeries.Gray;

/** The person who works the display. No request waits for them. */
public interface Attendant {
  void tell(String text);

  /** Returns a line that has been typed, if there is one. */
  Optional<String> typed();

  /** Gives an instruction, and waits until it has been carried out. */
  void await(String instruction);

  void pause(Duration time);

  /** The time since some fixed moment, on the clock that {@link #pause} follows. */
  Duration clock();

  /** The first request, which no change of light can answer. */
  default void beginWith(Gray gray) {
    await(gray.instruction() + ", and press Enter when the meter is in place.");
  }

  default void askFor(Gray gray) {
    tell(gray.instruction() + ".");
  }

  default void askToSwitchOff() {
    tell("Switch the display off at its power switch. Leave the meter and the room as they are.");
  }

  default void askForMoreLight() {
    tell("Turn the room's lights up, keeping them off the meter's lens.");
  }
}
