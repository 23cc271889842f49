package org.isolume.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.isolume.daemon.config.ConfigFile;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.meter.MeterSetup;
import org.isolume.v1.Ambient;
import org.isolume.v1.MeterChoice;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.StartRunRequest;
import org.junit.jupiter.api.Test;

class RunChoicesTest {
  @Test
  void theConfiguredModelKeepsItsCorrectionAndAnotherDoesNotGetIt() {
    Settings settings = settings("meter=ca410", "port=COM3", "ccmx=panel.ccmx");
    assertThat(RunChoices.of(settings, choosing("ca410", "COM4")).meter())
        .extracting(MeterSetup::port, MeterSetup::ccmx)
        .containsExactly("COM4", Path.of("panel.ccmx"));
    RunChoices other = RunChoices.of(settings, choosing("ls100", "COM4"));
    assertThat(other.meter()).extracting(MeterSetup::ccmx).isNull();
    assertThat(other.geometry()).isEqualTo(MeterGeometry.METER_GEOMETRY_TELESCOPIC);
  }

  @Test
  void aRunCannotClaimADarkerRoomThanTheConfiguration() {
    StartRunRequest dark =
        StartRunRequest.newBuilder()
            .setAmbient(Ambient.newBuilder().setReflectedLuminance(0))
            .build();
    assertThatThrownBy(() -> RunChoices.of(settings("ambient=0.5"), dark))
        .hasMessageContaining("configuration gives the room light");
    assertThat(RunChoices.of(settings(), dark).ambient().hasReflectedLuminance()).isTrue();
  }

  @Test
  void aSerialMeterNeedsItsPort() {
    assertThatThrownBy(() -> RunChoices.of(settings(), choosing("k10", "")))
        .hasMessageStartingWith("Choose the port");
  }

  private static StartRunRequest choosing(String model, String port) {
    return StartRunRequest.newBuilder()
        .setMeter(MeterChoice.newBuilder().setModel(model).setPort(port))
        .build();
  }

  private static Settings settings(String... lines) {
    ConfigFile file = new ConfigFile();
    Stream.of(lines).map(line -> line.split("=", 2)).forEach(parts -> file.set(parts[0], parts[1]));
    return Settings.of(file);
  }
}
