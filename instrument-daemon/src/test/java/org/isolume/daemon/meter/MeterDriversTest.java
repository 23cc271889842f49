package org.isolume.daemon.meter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayDeque;
import java.util.List;
import org.isolume.daemon.emulator.MeterEmulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeterDriversTest {
  @Test
  void theLs100sUnitIsReadFromEveryReply() {
    Meter meter = ls100("OK00,CfPH125.35", "OK00,CcPH 412.6", "OK00, CcPH 0.000");
    assertThat(meter.read().luminance()).isCloseTo(125.35 * 3.426259, within(1e-9));
    assertThat(meter.read().luminance()).isEqualTo(412.6);
    assertThat(meter.read().luminance()).isZero();
  }

  @Test
  void aReplyThatLostAByteIsAskedForAgain() {
    assertThat(ls100("OK00,CcPH 12.6", "OK00,CcPH 412.6").read().luminance()).isEqualTo(412.6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ER10|too bright",
        "ER30|battery",
        "OK00,P% H 83.02|percent",
        "OK00,CcKH 412.6|user-calibration",
        "hello|Is it an LS-100"
      })
  void whatIsNotAPlainReadingIsAFault(String reply, String cause) {
    assertThatThrownBy(() -> ls100(reply, reply, reply).read())
        .isInstanceOf(MeterException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void theCa410GivesColourAndKnowsTooDark() {
    var replies =
        new ArrayDeque<>(
            List.of(
                "OK00,P1,0,0.3362781,0.3559744,12.563168,-0.01,-99999999",
                "OK04,P1,0,-0.063188,0.4563044,-0.0001,+0.02,-99999999"));
    Meter meter =
        MeterModel.CA410.connect(
            new MeterEmulator(
                "\r",
                command ->
                    command.equals("MES,1")
                        ? replies.remove()
                        : command.equals("STR,6") ? "OK00,1" : "OK00"));
    Meter.Light light = meter.read();
    assertThat(light.luminance()).isEqualTo(12.563168);
    assertThat(light.chromaticity().y()).isEqualTo(0.3559744);
    assertThat(meter.read()).isEqualTo(new Meter.Light(0, null));
  }

  private static Meter ls100(String... readings) {
    var replies = new ArrayDeque<>(List.of(readings));
    return MeterModel.LS100.connect(
        new MeterEmulator("\r\n", command -> command.equals("MES") ? replies.remove() : "OK00"));
  }
}
