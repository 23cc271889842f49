package org.isolume.daemon.emulator;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.DoubleSupplier;
import java.util.function.UnaryOperator;
import org.isolume.daemon.meter.Line;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.daemon.meter.MeterSetup;
import org.isolume.daemon.meter.OpenMeter;
import org.isolume.daemon.meter.Operator;

/** The far end of a line: takes a driver's bytes and gives back the meter's. */
public final class MeterEmulator implements Line {
  private final String ending;
  private final UnaryOperator<String> answers;
  private final StringBuilder command = new StringBuilder();
  private final Queue<Byte> reply = new ArrayDeque<>();

  /** Answers each command; both are without their ending. */
  public MeterEmulator(String ending, UnaryOperator<String> answers) {
    this.ending = ending;
    this.answers = answers;
  }

  public static MeterEmulator of(MeterModel model, EmulatedScreen screen) {
    return watching(model, screen);
  }

  /** The driver and an emulated meter of its kind, which sees this light. */
  public static OpenMeter open(MeterSetup setup, LightSource light) {
    return setup.open(watching(setup.model(), light), Operator.ABSENT);
  }

  /** A CL-200A in a room of this illuminance. */
  public static MeterEmulator roomLight(DoubleSupplier illuminanceLux) {
    return new MeterEmulator("\r\n", new Cl200aAnswers(illuminanceLux));
  }

  public static MeterEmulator watching(MeterModel model, LightSource screen) {
    return switch (model) {
      case LS100 -> new MeterEmulator("\r\n", new Ls100Answers(screen));
      case CA410 -> new MeterEmulator("\r", new Ca410Answers(screen));
    };
  }

  @Override
  public void write(byte[] bytes) {
    for (byte next : bytes) {
      command.append((char) (next & 0xFF));
      if (command.toString().endsWith(ending)) {
        String answer = answers.apply(command.substring(0, command.length() - ending.length()));
        command.setLength(0);
        for (byte out : (answer.isEmpty() ? "" : answer + ending).getBytes(ISO_8859_1)) {
          reply.add(out);
        }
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
}
