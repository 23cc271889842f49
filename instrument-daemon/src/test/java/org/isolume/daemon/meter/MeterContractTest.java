package org.isolume.daemon.meter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Xyz;
import org.isolume.core.readings.Unit;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.meter.Meter.Light;
import org.isolume.testing.Needs;
import org.isolume.testing.PseudoTerminal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What every driver must do, with its emulator at the far end of a pseudo-terminal. */
class MeterContractTest {
  private static final Xyz WHITE = Chromaticity.D65.withLuminance(412.6);

  private enum Fault {
    NONE,
    GARBAGE,
    SILENCE
  }

  @TempDir Path folder;
  private volatile Xyz light = WHITE;
  private volatile Fault fault = Fault.NONE;
  private volatile double speedUp = 1;

  @ParameterizedTest
  @EnumSource
  void luminanceIsInCandelasWhateverUnitTheMeterWasLeftIn(MeterModel model) throws Exception {
    for (Unit unit : Unit.values()) {
      try (var terminal = plugIn(model, unit);
          OpenMeter meter = open(model)) {
        for (double luminance : new double[] {412.6, 1500, 0.75}) {
          light = Chromaticity.D50.withLuminance(luminance);
          Light read = meter.read();
          assertThat(read.luminance()).isCloseTo(luminance, withinPercentage(0.3));
          if (!model.name().matches("LS100|MANUAL|MAVO.*")) {
            assertThat(read.chromaticity().distanceTo(Chromaticity.D50)).isLessThan(2e-4);
            assertThat(meter.identity().getSerialNumber()).startsWith("EMU");
          }
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void tooDarkIsAResultAndOverRangeIsAFaultThatPasses(MeterModel model) throws Exception {
    try (var terminal = plugIn(model, Unit.CANDELA_PER_SQUARE_METRE);
        OpenMeter meter = open(model)) {
      meter.read();
      light = new Xyz(-1e-4, -1e-4, -1e-4);
      assertThat(meter.read()).isEqualTo(new Light(0, null));
      light = Chromaticity.D65.withLuminance(1e6);
      assertThatThrownBy(meter::read)
          .isInstanceOf(MeterException.class)
          .hasMessageContaining("too bright");
      light = WHITE;
      assertThat(meter.read().luminance()).isCloseTo(412.6, withinPercentage(0.1));
    }
  }

  @ParameterizedTest
  @EnumSource
  void garbageIsNeverAReading(MeterModel model) throws Exception {
    try (var terminal = plugIn(model, Unit.CANDELA_PER_SQUARE_METRE);
        OpenMeter meter = open(model)) {
      fault = Fault.GARBAGE;
      speedUp = 200;
      assertThatThrownBy(meter::read)
          .isInstanceOf(MeterException.class)
          .hasMessageFindingMatch("Is it an? |broken answer|not a reading|did not answer")
          .hasMessageFindingMatch("^[^\\p{Cc}]*$");
    }
  }

  @ParameterizedTest
  @EnumSource
  void silenceEndsInAFault(MeterModel model) throws Exception {
    try (var terminal = plugIn(model, Unit.CANDELA_PER_SQUARE_METRE);
        OpenMeter meter = open(model)) {
      fault = Fault.SILENCE;
      speedUp = 1e6;
      assertThatThrownBy(meter::read)
          .isInstanceOf(MeterException.class)
          .hasMessageContaining("did not answer");
    }
  }

  @ParameterizedTest
  @EnumSource
  void aMeterThatIsUnpluggedBetweenReadingsSaysSo(MeterModel model) throws Exception {
    try (var terminal = plugIn(model, Unit.CANDELA_PER_SQUARE_METRE);
        OpenMeter meter = open(model)) {
      meter.read();
      terminal.unplug();
      assertThatThrownBy(meter::read)
          .isInstanceOf(MeterException.class)
          .hasMessageContaining("unplugged");
    }
  }

  @ParameterizedTest
  @EnumSource
  void aMeterIsHeldExclusivelyAndSaysWhenItIsBusy(MeterModel model) throws Exception {
    try (var terminal = plugIn(model, Unit.CANDELA_PER_SQUARE_METRE);
        OpenMeter meter = open(model)) {
      assertThatThrownBy(() -> open(model))
          .isInstanceOf(MeterException.class)
          .hasMessageContaining("busy");
      assertThat(meter.read().luminance()).isCloseTo(412.6, withinPercentage(0.1));
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "SPOTREAD")
  void aSerialPortThatWasClosedCanBeOpenedAgain(MeterModel model) throws Exception {
    try (var terminal = plugIn(model, Unit.CANDELA_PER_SQUARE_METRE)) {
      for (int session = 0; session < 2; session++) {
        try (OpenMeter meter = open(model)) {
          assertThat(meter.read().luminance()).isCloseTo(412.6, withinPercentage(0.1));
        }
      }
    }
  }

  @Test
  void theRoomLightMeterKeepsTheSameContract() throws Exception {
    try (var terminal = plugIn(MeterEmulator.roomLight(() -> light.y()));
        RoomLightMeter meter =
            RoomLightMeter.connect(
                new Hurried(SerialLine.open(port(), SerialLine.Format.CL200A)))) {
      assertThatThrownBy(() -> RoomLightMeter.open(port())).hasMessageContaining("busy");
      for (double lux : new double[] {0, 2.5, 27.3, 4321, 20_000}) {
        light = new Xyz(0, lux, 0);
        assertThat(meter.illuminanceLux()).isEqualTo(lux);
      }
      light = new Xyz(0, 1e6, 0);
      assertThatThrownBy(meter::illuminanceLux).hasMessageContaining("too bright");
      fault = Fault.GARBAGE;
      assertThatThrownBy(meter::illuminanceLux).hasMessageContaining("Is it a CL-200A");
      fault = Fault.SILENCE;
      speedUp = 1e6;
      assertThatThrownBy(meter::illuminanceLux).hasMessageContaining("did not answer");
      terminal.unplug();
      assertThatThrownBy(meter::illuminanceLux).hasMessageContaining("unplugged");
    }
  }

  private String port() {
    return folder.resolve("port").toString();
  }

  private PseudoTerminal plugIn(MeterModel model, Unit unit) throws Exception {
    return plugIn(MeterEmulator.watching(model, () -> light, unit));
  }

  private PseudoTerminal plugIn(Line meter) throws Exception {
    Files.deleteIfExists(Path.of(port()));
    return new PseudoTerminal(Path.of(port()), meter::write, () -> spoiled(meter));
  }

  /** Garbage keeps the line endings, as a wrong baud rate would not, so that it gets further. */
  private int spoiled(Line meter) {
    if (fault == Fault.SILENCE) {
      meter.discardInput();
    }
    int next = meter.read(Duration.ZERO);
    return fault == Fault.GARBAGE && next >= 0 && next != '\r' && next != '\n' ? next ^ 0x95 : next;
  }

  private OpenMeter open(MeterModel model) throws IOException {
    Line line =
        model == MeterModel.SPOTREAD
            ? SpotreadProcess.start(standInForSpotread(), "1", "", null)
            : model.openPort(port());
    return new MeterSetup(model, port(), "", null, "", null)
        .open(new Hurried(line), Operator.ABSENT);
  }

  /** A child process that holds the emulator as spotread holds an instrument. */
  private String standInForSpotread() throws IOException {
    Needs.program("flock");
    Path script = folder.resolve("spotread");
    if (!Files.exists(script)) {
      Files.writeString(
          script,
          """
          #!/bin/sh
          cd "$(dirname "$0")"
          [ "$ARGYLL_NOT_INTERACTIVE" = 1 ] || exit 1
          exec 9> lock
          flock -n 9 || { echo "Instrument access failed"; exit 255; }
          exec 3<> port
          echo q >&3
          # What the relay says of a port that has gone is not what spotread would say.
          exec socat -t 0 STDIO FD:3 2>/dev/null
          """);
      assertThat(script.toFile().setExecutable(true)).isTrue();
    }
    return script.toString();
  }

  /** A line on which the pauses that a real meter needs, and on demand its timeouts, are short. */
  private final class Hurried implements Line {
    private final Line line;

    Hurried(Line line) {
      this.line = line;
    }

    @Override
    public void write(byte[] bytes) {
      line.write(bytes);
    }

    @Override
    public int read(Duration timeout) {
      // The LS-100's unanswered first commands are the only waits of a second or less.
      double factor = timeout.toMillis() <= 1000 ? Math.max(4, speedUp) : speedUp;
      return line.read(Duration.ofNanos((long) (timeout.toNanos() / factor)));
    }

    /** The emulators say nothing unasked, and flushing could drop a command that has no answer. */
    @Override
    public void discardInput() {}

    @Override
    public void pause(Duration time) {}

    @Override
    public void close() {
      line.close();
    }
  }
}
