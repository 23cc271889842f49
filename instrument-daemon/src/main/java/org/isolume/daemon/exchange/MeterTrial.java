package org.isolume.daemon.exchange;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.daemon.exchange.Exchange.Event;
import org.isolume.daemon.exchange.Exchange.Kind;
import org.isolume.daemon.meter.Line;
import org.isolume.daemon.meter.Meter;
import org.isolume.daemon.meter.MeterException;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.daemon.meter.MeterSetup;
import org.isolume.daemon.meter.OpenMeter;
import org.isolume.daemon.meter.Operator;
import org.isolume.daemon.meter.RoomLightMeter;
import org.isolume.daemon.meter.RoomLightModel;
import org.isolume.v1.MeterIdentity;

/** One session with a meter, with no stored correction, of which every byte is recorded. */
public final class MeterTrial {
  private static final String FAULT = "Fault: ";

  /** Takes and records one reading, in cd/m² or lux. */
  @FunctionalInterface
  public interface Probe {
    double read();
  }

  private final List<Event> events = new ArrayList<>();

  private MeterTrial() {}

  /** Whether this command-line name is that of an illuminance meter. */
  public static boolean readsLux(String meter) {
    return meter.toLowerCase(Locale.ROOT).matches("cl-?200a|mavolux");
  }

  /**
   * Opens the meter and lets {@code work} take readings. A fault ends the trial, and is its last
   * result.
   */
  public static Exchange run(
      String meter, Supplier<Line> port, Operator operator, Consumer<Probe> work) {
    MeterTrial trial = new MeterTrial();
    try {
      Line line = new RecordingLine(trial.open(port), trial.events);
      if (readsLux(meter)) {
        trial.withLuxMeter(RoomLightModel.named(meter), line, work);
      } else {
        trial.withMeter(MeterModel.named(meter), line, operator, work);
      }
    } catch (MeterException e) {
      trial.result(FAULT + e.getMessage());
    }
    return new Exchange(meter, trial.events);
  }

  /** Runs today's driver against a saved exchange, for as many readings as that has. */
  public static Exchange replay(Exchange saved) {
    int readings = saved.results().size() - 1;
    return run(
        saved.meter(),
        () -> new ReplayLine(saved.events()),
        question -> "",
        probe -> {
          for (int i = 0; i < readings; i++) {
            probe.read();
          }
        });
  }

  public static boolean isFault(String result) {
    return result.startsWith(FAULT);
  }

  private Line open(Supplier<Line> port) {
    try {
      return port.get();
    } catch (MeterException e) {
      events.add(new Event(Kind.LINE_FAULT, String.valueOf(e.getMessage())));
      throw e;
    }
  }

  private void withMeter(MeterModel model, Line line, Operator operator, Consumer<Probe> work) {
    try (OpenMeter meter = connect(model, line, operator)) {
      identified(meter.identity());
      work.accept(
          () -> {
            Meter.Light light = meter.read();
            Chromaticity color = light.chromaticity();
            result(
                Text.number(light.luminance())
                    + " cd/m²"
                    + (color == null ? "" : Text.format(", x %.4f, y %.4f", color.x(), color.y())));
            return light.luminance();
          });
    }
  }

  /** A meter that turns out to be another model is a finding of the trial. */
  private static OpenMeter connect(MeterModel model, Line line, Operator operator) {
    try {
      return new MeterSetup(model, "", "", null, "", null).open(line, operator);
    } catch (BadInputException e) {
      throw new MeterException(String.valueOf(e.getMessage()), e);
    }
  }

  private void withLuxMeter(RoomLightModel model, Line line, Consumer<Probe> work) {
    try (RoomLightMeter meter = model.connect(line)) {
      identified(meter.identity());
      work.accept(
          () -> {
            double lux = meter.illuminanceLux();
            result(Text.number(lux) + " lux");
            return lux;
          });
    }
  }

  private void identified(MeterIdentity meter) {
    result(
        meter.getModel()
            + (meter.getSerialNumber().isEmpty()
                ? ""
                : ", serial number " + meter.getSerialNumber())
            + (meter.getSettingsCount() == 0
                ? ""
                : " (" + String.join("; ", meter.getSettingsList()) + ")"));
  }

  private void result(String text) {
    events.add(new Event(Kind.RESULT, text));
  }
}
