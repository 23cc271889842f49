package org.isolume.daemon.meter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Xyz;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.testing.PseudoTerminal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How real meters behave, by their manuals and other people's drivers, and what they remember. */
class MeterHabitsTest {
  private static final Xyz GRAY = new Xyz(95, 100, 109);

  @Test
  @Timeout(value = 20, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aMeterThatTakesNoBytesEndsAWriteAndCanBeClosed(@TempDir Path folder) throws Exception {
    Path port = folder.resolve("port");
    Semaphore switchedOn = new Semaphore(0);
    try (var terminal =
            new PseudoTerminal(port, bytes -> switchedOn.acquireUninterruptibly(), () -> -1);
        Line line = MeterModel.LS100.openPort(port.toString())) {
      // A pseudo-terminal has no handshake line, but blocks in the same way once it is full.
      assertThatThrownBy(() -> line.write(new byte[1 << 20]))
          .isInstanceOf(MeterException.class)
          .hasMessageContaining("Is it switched on");
    } finally {
      switchedOn.release(1 << 21);
    }
  }

  @ParameterizedTest
  @CsvSource({"''", "ER00"})
  void theLs100MayMissItsFirstNineCommands(String missed) {
    AtomicInteger commands = new AtomicInteger();
    Line line =
        new MeterEmulator(
            "\r\n",
            command ->
                commands.incrementAndGet() <= 9
                    ? missed
                    : command.equals("MES") ? "OK00,CcPH 412.6" : "OK00");
    assertThat(MeterModel.LS100.connect(line).read().luminance()).isEqualTo(412.6);
    assertThatThrownBy(() -> MeterModel.LS100.connect(new MeterEmulator("\r\n", command -> "")))
        .hasMessageContaining("did not answer");
  }

  @ParameterizedTest
  @CsvSource({"0.1,20", "2.0001,10", "20.001,4", "49,3", "60,1"})
  void theK10AveragesMoreTheDarkerItIs(double luminance, int samples) {
    AtomicInteger looks = new AtomicInteger();
    Meter meter =
        MeterModel.K10.connect(
            MeterEmulator.watching(
                MeterModel.K10,
                () -> {
                  looks.incrementAndGet();
                  return GRAY.times(luminance / 100);
                }));
    assertThat(meter.read().luminance()).isCloseTo(luminance, within(luminance / 5000));
    assertThat(looks).hasValue(samples);
  }

  @Test
  void theK10sNoiseBelowZeroIsNotClippedBeforeAveraging() {
    Random random = new Random(1);
    Meter meter =
        MeterModel.K10.connect(
            MeterEmulator.watching(
                MeterModel.K10, () -> GRAY.times((0.01 + 0.02 * random.nextGaussian()) / 100)));
    assertThat(DoubleStream.generate(() -> meter.read().luminance()).limit(200).sum() / 200)
        .isCloseTo(0.01, within(0.001));
  }

  @Test
  void whatACr100RemembersIsSwitchedOffAndRecorded() {
    Meter meter = MeterModel.CR100.connect(MeterEmulator.watching(MeterModel.CR100, () -> GRAY));
    assertThat(meter.read().luminance()).isEqualTo(100);
    assertThat(meter.identity().getSettingsList())
        .contains(
            "UserCalibMode None (was Matrix)",
            "Mode Colorimeter (was Flicker)",
            "Filter None,None,None (was ND-100-1,None,None)",
            "RangeMode Auto",
            "SyncMode None");
  }

  @Test
  void aCr100ThatAcknowledgesButKeepsItsCorrectionIsRefused() {
    assertThatThrownBy(
            () ->
                cr100(
                    Map.of(
                        "RS UserCalibMode", "OK:0:RS UserCalibMode:Match",
                        "SM UserCalibMode 0", "OK:0:SM UserCalibMode:No errors")))
        .hasMessageContainingAll("UserCalibMode", "Match");
  }

  @Test
  void aCr100OfEarlyFirmwareHasAMatrixModeInstead() {
    assertThatThrownBy(() -> cr100(Map.of("RS MatrixMode", "OK:0:RS MatrixMode:Enabled")))
        .hasMessageContaining("MatrixMode");
    assertThat(cr100(Map.of()).identity().getSettingsList())
        .containsExactly("no user calibration mode that could be read or set");
  }

  @Test
  void aCa410ReadsOnItsFactoryChannelOrNotAtAll() {
    Meter meter = MeterModel.CA410.connect(MeterEmulator.watching(MeterModel.CA410, () -> GRAY));
    assertThat(meter.read().luminance()).isEqualTo(100);
    assertThat(meter.identity().getSettingsList())
        .containsExactly(
            "probe CA-VP427A",
            "calibration channel 0, the factory's",
            "sync universal",
            "speed automatic");
    UnaryOperator<String> stubborn =
        command -> command.equals("MCH,0") ? "ER31" : command.equals("STR,6") ? "OK00,1" : "OK00";
    assertThatThrownBy(() -> MeterModel.CA410.connect(new MeterEmulator("\r", stubborn)))
        .hasMessageContainingAll("factory calibration", "ER31");
  }

  @ParameterizedTest
  @CsvSource({"1234 E-01 CD_M2,123.4", "0100 E+00 fL,342.6259", "-0002 E-02 cd_m2,0"})
  void aMavosUnitIsReadFromEveryReply(String reply, double luminance) {
    assertThat(
            MeterModel.MAVO.connect(mavo("9999 E+00 CD_M2", "ERROR = 1", reply)).read().luminance())
        .isCloseTo(luminance, within(1e-9));
  }

  @Test
  void aMavosLuxIsNeverALuminanceNorItsLuminanceRoomLight() {
    assertThat(RoomLightModel.MAVO.connect(mavo("0 E0 FC", "0250 E-02 FC")).illuminanceLux())
        .isCloseTo(26.909776, within(1e-6));
    assertThatThrownBy(MeterModel.MAVO.connect(mavo("0 E0 LX", "1234 E-01 LX"))::read)
        .hasMessageContaining("luminance attachment");
    assertThatThrownBy(
            RoomLightModel.MAVO.connect(mavo("0 E0 FL", "1234 E-01 CD_M2"))::illuminanceLux)
        .hasMessageContaining("not room light");
  }

  @Test
  void aContactMavoIsNotTakenForATelescopicOne() {
    Line monitor = MeterEmulator.watching(MeterModel.MAVO, () -> GRAY);
    assertThatThrownBy(() -> MeterModel.named("MAVO-SPOT2").connect(monitor))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("MAVO-MONITOR");
  }

  private static Meter cr100(Map<String, String> answers) {
    Map<String, String> always =
        Map.of(
            "RC Model", "OK:0:RC Model:CR-100",
            "RC ID", "OK:0:RC ID:A00102",
            "SM Accessory 0", "OK:0:Accessory:No errors");
    return MeterModel.CR100.connect(
        new MeterEmulator(
            "\r",
            command ->
                answers.getOrDefault(
                        command, always.getOrDefault(command, "ER:-500:Invalid command:"))
                    + "\r\n"));
  }

  private static Line mavo(String... readings) {
    var replies = new ArrayDeque<>(List.of(readings));
    return new MeterEmulator(
        "\n",
        command ->
            switch (command) {
              case "?" -> replies.remove();
              case "*IDN?" -> "*IDN? GOSSEN,M504G,12345,01,V 1.00";
              default -> command;
            });
  }
}
