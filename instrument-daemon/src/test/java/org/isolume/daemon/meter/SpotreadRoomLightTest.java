package org.isolume.daemon.meter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.OutputStream;
import org.isolume.daemon.emulator.MeterEmulator;
import org.junit.jupiter.api.Test;

/** The texts are those that ArgyllCMS 2.3's spotread prints. */
class SpotreadRoomLightTest {
  private static final String PROMPT = "\nHit ESC or Q to exit, any other key to take a reading: ";

  @Test
  void aColorimeterGivesLuxToMoreDigitsThanItsAmbientLine() {
    RoomLightModel model = RoomLightModel.named("spotread");
    try (RoomLightMeter meter = model.connect(MeterEmulator.roomLight(model, () -> 2.34))) {
      assertThat(meter.illuminanceLux()).isEqualTo(2.34);
      assertThat(meter.identity().getModel()).isEqualTo("i1Display3 through spotread");
    }
  }

  @Test
  void aMonochromeSensorIsReadToo() {
    assertThat(lux("\n Result is Y: 31.250000, L*: 62.7\n Ambient = 31.2 Lux\n")).isEqualTo(31.25);
  }

  @Test
  void aLuminanceIsNeverTakenForLux() {
    assertThatThrownBy(() -> lux("\n Result is XYZ: 0.95 1.00 1.08, Yxy: 1.00 0.31 0.33\n"))
        .hasMessage("spotread gave no result.");
  }

  @Test
  void aDiffuserThatIsOffTheLensIsNamed() {
    assertThatThrownBy(
            () ->
                lux(
                    "\nSpot read failed due to the sensor being in the wrong position\n(Ambient filter should be used)\n"))
        .hasMessageEndingWith("Put it over the lens.");
  }

  private static double lux(String reply) {
    byte[] output = (PROMPT + (reply + PROMPT).repeat(3)).getBytes(UTF_8);
    Line line =
        new StreamLine(
            new ByteArrayInputStream(output),
            OutputStream.nullOutputStream(),
            "It has ended.",
            () -> {});
    try (RoomLightMeter meter = RoomLightModel.SPOTREAD.connect(line)) {
      return meter.illuminanceLux();
    }
  }
}
