package org.isolume.daemon.emulator;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.DoubleSupplier;
import java.util.function.UnaryOperator;
import org.isolume.core.Text;
import org.isolume.core.readings.Unit;
import org.isolume.daemon.meter.Line;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.daemon.meter.MeterSetup;
import org.isolume.daemon.meter.OpenMeter;
import org.isolume.daemon.meter.Operator;
import org.isolume.daemon.meter.RoomLightModel;

/** An emulated meter behind a {@code Line}: it takes a driver's bytes and returns the meter's. */
public final class MeterEmulator implements Line {
  private final Dialogue dialogue;
  private final StringBuilder command = new StringBuilder();
  private final Queue<Byte> reply = new ArrayDeque<>();

  /** Answers each command; both are without their ending, and an empty answer is silence. */
  public MeterEmulator(String ending, UnaryOperator<String> answers) {
    this(Dialogue.ofLines(ending, ending, answers));
  }

  private MeterEmulator(Dialogue dialogue) {
    this.dialogue = dialogue;
    say(dialogue.greeting());
  }

  public static MeterEmulator of(MeterModel model, EmulatedScreen screen) {
    return watching(model, screen);
  }

  /** Opens the model's driver on an emulated meter that measures this light. */
  public static OpenMeter open(MeterSetup setup, LightSource light) {
    return setup.open(watching(setup.model(), light), Operator.ABSENT);
  }

  /** A CL-200A in a room of this illuminance. */
  public static MeterEmulator roomLight(DoubleSupplier illuminanceLux) {
    return roomLight(RoomLightModel.CL200A, illuminanceLux);
  }

  public static MeterEmulator roomLight(RoomLightModel model, DoubleSupplier illuminanceLux) {
    if (model == RoomLightModel.SPOTREAD) {
      return new MeterEmulator(SpotreadAnswers.ambient(illuminanceLux));
    }
    return model == RoomLightModel.MAVO
        ? new MeterEmulator(
            Dialogue.ofLines("\n", "\r\n", new MavoAnswers("MAVOLUX 5032B", "LX", illuminanceLux)))
        : new MeterEmulator("\r\n", new Cl200aAnswers(illuminanceLux));
  }

  public static MeterEmulator watching(MeterModel model, LightSource light) {
    return watching(model, light, Unit.CANDELA_PER_SQUARE_METRE);
  }

  /** A meter that its last user left in this unit, if it has a choice of units. */
  public static MeterEmulator watching(MeterModel model, LightSource light, Unit unit) {
    return new MeterEmulator(
        switch (model) {
          case LS100 -> Dialogue.ofLines("\r\n", "\r\n", new Ls100Answers(light, unit));
          case CA410 -> Dialogue.ofLines("\r", "\r", new Ca410Answers(light, unit));
          case CR100 -> Dialogue.ofLines("\r", "\r\n", new Cr100Answers(light));
          case PR655 -> new Pr655Answers(light, unit);
          case K10 -> Dialogue.ofLines("\r", "", new K10Answers(light));
          case MAVO, MAVOSPOT ->
              Dialogue.ofLines(
                  "\n",
                  "\r\n",
                  new MavoAnswers(
                      model == MeterModel.MAVO ? "MAVO-MONITOR" : "MAVO-SPOT 2",
                      unit == Unit.FOOT_LAMBERT ? "FL" : "CD_M2",
                      () -> light.look().y() / unit.toCandelas(1)));
          case SPOTREAD -> new SpotreadAnswers(light);
          case MANUAL -> Dialogue.ofLines("\n> ", "\n", question -> typed(light.look().y(), unit));
        });
  }

  @Override
  public void write(byte[] bytes) {
    for (byte next : bytes) {
      command.append((char) (next & 0xFF));
      String answer = dialogue.replyTo(command.toString());
      if (answer != null) {
        command.setLength(0);
        say(answer);
      }
    }
  }

  @Override
  public int read(Duration timeout) {
    Byte next = reply.poll();
    return next == null ? -1 : next & 0xFF;
  }

  @Override
  public void discardInput() {
    reply.clear();
  }

  @Override
  public void pause(Duration time) {}

  @Override
  public void close() {
    discardInput();
  }

  private void say(String text) {
    for (byte out : text.getBytes(ISO_8859_1)) {
      reply.add(out);
    }
  }

  /** What a person copies from a meter that shows four digits. */
  private static String typed(double luminance, Unit unit) {
    if (luminance > 100_000) {
      return "over";
    }
    return luminance < 0.001
        ? "0"
        : Text.number(luminance / unit.toCandelas(1)) + (unit == Unit.FOOT_LAMBERT ? " fL" : "");
  }
}
