package org.isolume.cli.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.isolume.cli.Cli;
import org.isolume.core.color.Chromaticity;
import org.isolume.daemon.emulator.LightSource;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.meter.Line;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.testing.Eventually;
import org.isolume.testing.PseudoTerminal;
import org.isolume.testing.StandInMonitor;
import org.isolume.testing.Xvfb;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DoctorTest {
  @TempDir Path folder;

  @Test
  void aSavedExchangeReplaysWithoutTheMeter() throws Exception {
    Path file = folder.resolve("exchange.txt");
    try (var terminal = plugIn(() -> Chromaticity.D65.withLuminance(412.6))) {
      var result =
          Cli.run("doctor", "--no-screen", "--meter", "ca410", "--port", port(), "--save", file);
      assertThat(result.status()).as(result.toString()).isZero();
      assertThat(result.out()).contains("CA-410, serial number EMU410", "412.6 cd/m²");
    }
    assertThat(Cli.run("doctor", "--replay", file).status()).isZero();
    Files.writeString(file, Files.readString(file).replace(",412.6000000,", ",340.0000000,"));
    var changed = Cli.run("doctor", "--replay", file);
    assertThat(changed.status()).isEqualTo(3);
    assertThat(changed.out()).containsSubsequence("412.6 cd/m²", "now gives", "340 cd/m²");
  }

  @Test
  void aMissingMeterIsAFindingAndIsSaved() {
    Path file = folder.resolve("exchange.txt");
    var result =
        Cli.run(
            "doctor", "--no-screen", "--meter", "k10", "--port", port(), "--save", file, "--json");
    assertThat(result.status()).isEqualTo(3);
    assertThat(result.out()).startsWith("{").contains("BROKEN", "There is no serial port");
    assertThat(file).content().contains("! There is no serial port");
  }

  /** The meter sees the cable's drive, or where the table does not act, the pixel before it. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theMeterTellsWhetherATableThatReadsBackReachesThePanel(boolean acts) throws Exception {
    try (Xvfb x = new Xvfb(folder.resolve("x"), 1, 800, 600);
        var terminal =
            plugIn(
                () -> {
                  int drive = acts ? x.driveInMiddle(0)[1] : x.picture(0).getRGB(400, 300) & 0xFF;
                  return Chromaticity.D65.withLuminance(0.5 + 400 * Math.pow(drive / 255.0, 2.2));
                })) {
      // The first monitor answers DDC/CI too, and the second has no ddcutil.
      StandInMonitor monitor = new StandInMonitor(folder.resolve(acts ? "x" : "elsewhere"));
      x.setGamma(0, 2);
      int[][] before = x.videoLut(0);
      Path said = folder.resolve("said");
      ProcessBuilder command =
          x.host(Cli.process("doctor", "--meter", "ca410", "--port", port(), "--on-screen"));
      command.environment().put("ISOLUME_STATE", folder.resolve("data").toString());
      Process doctor = command.redirectErrorStream(true).redirectOutput(said.toFile()).start();
      try {
        Eventually.holds(
            () -> {
              x.xdotool("key", "Return");
              assertThat(doctor.isAlive()).isFalse();
            });
      } finally {
        doctor.destroyForcibly();
      }
      assertThat(Files.readString(said))
          .containsPattern("works +Patch window")
          .containsPattern("works +Video LUT of")
          .containsPattern((acts ? "works" : "limited") + " +DDC/CI")
          .contains("White is 400.5 and black 0.5")
          .containsPattern((acts ? "works" : "BROKEN") + " +Video LUT, by the meter");
      assertThat(monitor.calls()).noneMatch(call -> call.contains("setvcp"));
      assertThat(doctor.exitValue()).isEqualTo(acts ? 0 : 3);
      assertThat(x.videoLut(0)).isEqualTo(before);
    }
  }

  private Path port() {
    return folder.resolve("port");
  }

  private PseudoTerminal plugIn(LightSource light) throws Exception {
    Line meter = MeterEmulator.watching(MeterModel.CA410, light);
    return new PseudoTerminal(port(), meter::write, () -> meter.read(Duration.ZERO));
  }
}
