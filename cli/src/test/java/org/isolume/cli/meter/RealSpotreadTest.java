package org.isolume.cli.meter;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.isolume.cli.Cli;
import org.isolume.core.color.Chromaticity;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.meter.Line;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.testing.Eventually;
import org.isolume.testing.Needs;
import org.isolume.testing.PseudoTerminal;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * ArgyllCMS's own spotread, with an emulated K-10 as its instrument. Isolume runs in a mount
 * namespace whose /dev has that one serial port, so spotread can reach no real device.
 */
@Timeout(90)
class RealSpotreadTest {
  private static final String PORT = "/dev/ttyUSB0";
  private static final String PRIVATE_DEVICES =
      """
      set -e
      dev=$1; terminal=$2; shift 2
      mount -t tmpfs none "$dev"
      mkdir -p "$dev/bus/usb/001"
      for name in null urandom random; do
        touch "$dev/$name"; mount --bind "/dev/$name" "$dev/$name"
      done
      touch "$dev/ttyUSB0"; mount --bind "$terminal" "$dev/ttyUSB0"
      mount --rbind "$dev" /dev
      exec "$@"
      """;

  @TempDir Path folder;
  private final AtomicInteger bytesSent = new AtomicInteger();
  private PseudoTerminal terminal;

  @BeforeEach
  void plugInAK10() throws Exception {
    Needs.program("spotread");
    Needs.that(
        new ProcessBuilder(Needs.program("unshare").toString(), "-rm", "true").start().waitFor()
            == 0,
        "mount namespaces");
    Line k10 = MeterEmulator.watching(MeterModel.K10, () -> Chromaticity.D65.withLuminance(420));
    terminal =
        new PseudoTerminal(
            folder.resolve("port"),
            bytes -> {
              bytesSent.incrementAndGet();
              k10.write(bytes);
            },
            () -> k10.read(Duration.ZERO));
  }

  @AfterEach
  void unplug() {
    if (terminal != null) {
      terminal.close();
    }
  }

  @Test
  void aCorrectionInTheEnvironmentIsNotAppliedAndTheMeterIsNamed() throws Exception {
    Path matrix =
        Files.writeString(
            folder.resolve("dim.ccmx"),
            """
            CCMX
            INSTRUMENT "Klein K-10"
            DISPLAY "Any"
            DISPLAY_TYPE_BASE_ID "1"
            COLOR_REP "XYZ"
            NUMBER_OF_FIELDS 3
            BEGIN_DATA_FORMAT
            XYZ_X XYZ_Y XYZ_Z
            END_DATA_FORMAT
            NUMBER_OF_SETS 3
            BEGIN_DATA
            0.81 0.0 0.0
            0.0 0.81 0.0
            0.0 0.0 0.81
            END_DATA
            """);
    ProcessBuilder doctor = doctor("--port", PORT);
    doctor.environment().put("ARGYLL_COLMTER_COR_MATRIX", matrix.toString());
    doctor.environment().put("ARGYLL_COLMTER_CAL_SPEC_SET", matrix.toString());
    assertThat(output(doctor)).contains("K-10A through spotread", "EMU10", "420 cd/m²");

    // The same file, where Isolume cannot remove it, shows that spotread would have applied it.
    Path script =
        Files.writeString(
            folder.resolve("wrapper"),
            "#!/bin/sh\nARGYLL_COLMTER_COR_MATRIX='" + matrix + "' exec spotread \"$@\"\n");
    assertThat(script.toFile().setExecutable(true)).isTrue();
    doctor.environment().put("ISOLUME_SPOTREAD", script.toString());
    assertThat(output(doctor)).contains("340.2 cd/m²");
  }

  @Test
  void withNoUsbMeterNoSerialPortIsTouched() throws Exception {
    assertThat(output(doctor())).contains("no instrument on USB", PORT);
    assertThat(bytesSent).hasValue(0);
  }

  @Test
  void spectralSamplesReachSpotreadWhichKnowsThatAK10CannotUseThem() throws Exception {
    Path samples =
        Files.writeString(
            folder.resolve("lcd.ccss"),
            """
            CCSS
            DISPLAY "Any"
            SPECTRAL_BANDS "3"
            SPECTRAL_START_NM "400.0"
            SPECTRAL_END_NM "700.0"
            SPECTRAL_NORM "1.0"
            NUMBER_OF_FIELDS 4
            BEGIN_DATA_FORMAT
            SAMPLE_ID SPEC_400 SPEC_550 SPEC_700
            END_DATA_FORMAT
            NUMBER_OF_SETS 3
            BEGIN_DATA
            1 1.0 0.0 0.0
            2 0.0 1.0 0.0
            3 0.0 0.0 1.0
            END_DATA
            """);
    assertThat(output(doctor("--port", PORT, "--ccss", samples)))
        .contains("cannot be corrected with spectral samples");

    // Isolume reads UTF-16 and spotread does not, which must not leave the meter uncorrected.
    Files.writeString(samples, Files.readString(samples), UTF_16);
    assertThat(output(doctor("--port", PORT, "--ccss", samples)))
        .contains("BROKEN", "Reading CCMX/CCSS File");
  }

  @Test
  void spotreadEndsWhenIsolumeIsKilled() throws Exception {
    Process isolume =
        isolume(
                "verify",
                "--screen",
                "external",
                "--meter",
                "spotread",
                "--port",
                PORT,
                "--out",
                folder)
            .start();
    try {
      // By now spotread is idle at its prompt, where it notices nothing.
      assertThat(isolume.inputReader(UTF_8).lines().anyMatch(line -> line.contains("Enter")))
          .isTrue();
      List<ProcessHandle> children = isolume.descendants().toList();
      try {
        assertThat(children).anyMatch(RealSpotreadTest::isSpotread);
        isolume.destroyForcibly().waitFor();
        Eventually.holds(() -> assertThat(children).noneMatch(RealSpotreadTest::isSpotread));
      } finally {
        children.forEach(ProcessHandle::destroyForcibly);
      }
    } finally {
      isolume.destroyForcibly();
    }
  }

  private static boolean isSpotread(ProcessHandle process) {
    return process.info().command().orElse("").endsWith("spotread");
  }

  private ProcessBuilder doctor(Object... more) throws IOException {
    List<Object> arguments =
        new ArrayList<>(List.of("doctor", "--no-screen", "--meter", "spotread"));
    arguments.addAll(List.of(more));
    return isolume(arguments.toArray());
  }

  private ProcessBuilder isolume(Object... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(List.of("unshare", "-rm", "sh", "-c", PRIVATE_DEVICES, "sh"));
    command.add(Files.createDirectories(folder.resolve("dev")).toString());
    command.add(folder.resolve("port").toRealPath().toString());
    command.addAll(Cli.process(arguments).command());
    return new ProcessBuilder(command).redirectErrorStream(true);
  }

  private static String output(ProcessBuilder command) throws IOException {
    return new String(command.start().getInputStream().readAllBytes(), UTF_8);
  }
}
