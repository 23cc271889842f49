package org.isolume.daemon.ddc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.IntStream;
import org.isolume.testing.StandInMonitor;
import org.isolume.v1.MonitorSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Against a stand-in for ddcutil. */
class MonitorControlTest {
  private static final DdcTarget RX350 =
      new DdcTarget("ENC", "RX350", "21345067", "DP-1", Set.of("DP-1"), false);
  private static final String ALL =
      "brightness 100, contrast 50, preset 11, red gain 100, green gain 98, blue gain 95, gamma code 30720, 66740 hours of use";

  @TempDir Path folder;
  private StandInMonitor monitor;

  @ParameterizedTest
  @EnumSource(names = {"BUSY", "GARBLED", "ONE_AT_A_TIME"})
  void aQuirkNeverLooksLikeAChangeAndNeverHidesOne(StandInMonitor.Quirk quirk) throws IOException {
    MonitorControl control = open(RX350, quirk);
    for (int i = 0; i < 8; i++) {
      assertThat(MonitorControl.describe(control.poll())).isEqualTo(ALL);
    }
    MonitorSettings before = control.poll();
    monitor.turnTo(63);
    monitor.write("C0", "C 1205 1");
    assertThat(SettingsMessages.change(before, control.poll()))
        .isEqualTo("brightness from 100 to 63");
    assertThat(monitor.calls()).allMatch(call -> call.matches("(detect|getvcp) .*"));
  }

  @Test
  void aGarbledReplyBeforeALostOneIsNoChangeEither() throws IOException {
    MonitorControl control = open(RX350, StandInMonitor.Quirk.BUSY, StandInMonitor.Quirk.GARBLED);
    for (int i = 0; i < 30; i++) {
      assertThat(MonitorControl.describe(control.poll())).isEqualTo(ALL);
    }
  }

  @Test
  void everyWriteIsReadBackAndALostOneIsSentAgain() throws IOException {
    MonitorControl control = open(RX350, StandInMonitor.Quirk.BUSY);
    for (int wanted = 10; wanted < 20; wanted++) {
      assertThat(control.setBrightness(wanted)).isEqualTo(wanted).isEqualTo(monitor.brightness());
      // An uneven number of requests, so that the monitor's busy moments fall on each kind.
      IntStream.range(0, wanted % 3).forEach(i -> control.brightness());
    }
    assertThat(monitor.calls())
        .filteredOn(call -> !call.matches("(detect|getvcp) .*"))
        .hasSizeGreaterThan(10)
        .allMatch(call -> call.startsWith("setvcp 10 "));
  }

  @Test
  void aLockedBrightnessAndASilentMonitorAreExplained() throws IOException {
    MonitorControl control = open(RX350, StandInMonitor.Quirk.LOCKED);
    assertThatThrownBy(() -> control.setBrightness(50))
        .hasMessageContaining("holds 100")
        .hasMessageContaining("preset");
    monitor.write("D6", "SNC x04");
    assertThatThrownBy(control::poll).hasMessageContaining("asleep");
    monitor.set(StandInMonitor.Quirk.MUTE, true);
    assertThatThrownBy(control::read).hasMessageContaining("switched off in its menu");
    assertThat(control.exchange()).contains("> ddcutil detect --terse", "< Invalid display");
  }

  @Test
  void aMissingProgramOrDriverIsNamed() throws IOException {
    assertThatThrownBy(MonitorControl.byDdcutil(folder.resolve("none").toString(), RX350)::read)
        .hasMessageContaining("not installed");
    MonitorControl control = open(RX350);
    monitor.write("detect", "No /dev/i2c devices exist.\nddcutil requires module i2c-dev.");
    assertThatThrownBy(control::read).hasMessageContaining("No /dev/i2c devices exist.");
  }

  @Test
  void twinsAreToldApartByTheirConnectorsOrNotAtAll() throws IOException {
    MonitorControl control =
        open(new DdcTarget("ENC", "RX350", "21345067", "DP-2", Set.of("DP-1", "DP-2"), false));
    String display =
        "Display %d\n   I2C bus:  /dev/i2c-%d\n   DRM connector:    card0-%s\n   Monitor:          ENC:RX350:21345067\n\n";
    monitor.write("detect", display.formatted(1, 4, "DP-2") + display.formatted(2, 3, "DP-3"));
    assertThatThrownBy(control::read).hasMessageContaining("do not say which is DP-2");
    monitor.write("detect", display.formatted(1, 3, "DP-1") + display.formatted(2, 4, "DP-2"));
    assertThat(control.read().getBrightness()).isEqualTo(100);
  }

  @Test
  void afterBusesAreRenumberedAnotherMonitorIsNeitherBelievedNorWrittenTo() throws IOException {
    MonitorControl polled = open(RX350);
    MonitorControl written = MonitorControl.byDdcutil(monitor.program().toString(), RX350);
    polled.poll();
    written.poll();
    String display = "Display %d\n   I2C bus:  /dev/i2c-%d\n   Monitor:  ENC:RX350:%s\n\n";
    monitor.write("detect", display.formatted(1, 4, "99") + display.formatted(2, 5, "21345067"));
    assertThatThrownBy(() -> written.setBrightness(50)).isInstanceOf(DdcException.class);
    assertThat(monitor.brightness()).isEqualTo(100);
    monitor.turnTo(30);
    assertThatThrownBy(polled::poll).isInstanceOf(DdcException.class);
    assertThat(polled.exchange()).anyMatch(line -> line.endsWith("--bus 5"));
  }

  @Test
  void anotherMonitorsSettingsAreNeverTaken() throws IOException {
    assertThatThrownBy(
            open(new DdcTarget("ENC", "RX350", "99", "DP-1", Set.of("DP-1"), true))::read)
        .hasMessageContaining("no monitor with the EDID");
    assertThatThrownBy(open(new DdcTarget("", "", "", "DP-1", Set.of("DP-1"), false))::read)
        .hasMessageContaining("no monitor with the EDID");
  }

  private MonitorControl open(DdcTarget target, StandInMonitor.Quirk... quirks) throws IOException {
    monitor = new StandInMonitor(folder, quirks);
    return MonitorControl.byDdcutil(monitor.program().toString(), target);
  }
}
