package org.isolume.daemon.emulator;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.daemon.external.Attendant;
import org.isolume.daemon.external.PatternSeries.Gray;

/** A person who does at once what is asked of an emulated screen, and says so if told to. */
public final class EmulatedAttendant implements Attendant {
  /** In cd/m²: 20 lux on a screen that reflects 0.005. */
  private static final double REFLECTED = 0.1;

  private final EmulatedScreen screen;
  private final Consumer<String> transcript;
  private String showing = "";
  private boolean prompted;
  private boolean off;

  public EmulatedAttendant(EmulatedScreen screen, Consumer<String> transcript) {
    this.screen = screen;
    this.transcript = transcript;
  }

  /** Returns what a meter sees of a screen that gives this light while it is on. */
  public LightSource watching(LightSource emitted, boolean telescopic) {
    Xyz room = Chromaticity.D65.withLuminance(telescopic ? REFLECTED : 0);
    return () -> emitted.look().times(off ? 0 : 1).plus(room);
  }

  @Override
  public void tell(String text) {
    transcript.accept(text);
    prompted |= text.contains("type " + showing + " ");
  }

  @Override
  public Optional<String> typed() {
    boolean answers = prompted;
    prompted = false;
    return answers ? Optional.of(showing) : Optional.empty();
  }

  @Override
  public void await(String instruction) {
    tell(instruction);
    screen.show(Rgb.WHITE);
    pause(Duration.ofSeconds(1));
  }

  @Override
  public void askFor(Gray gray) {
    Attendant.super.askFor(gray);
    showing = String.valueOf(gray.number());
    screen.show(Rgb.gray(gray.level()));
    pause(Duration.ofSeconds(1));
  }

  @Override
  public void askToSwitchOff() {
    Attendant.super.askToSwitchOff();
    showing = "off";
    off = true;
  }

  @Override
  public void pause(Duration time) {
    screen.pause(time);
  }

  @Override
  public Duration clock() {
    return screen.clock();
  }
}
