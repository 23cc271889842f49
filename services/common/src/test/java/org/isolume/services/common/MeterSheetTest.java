package org.isolume.services.common;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import org.isolume.v1.ReadingsInput;
import org.junit.jupiter.api.Test;

class MeterSheetTest {
  @Test
  void aTelescopicSheetGetsNoRoomLightAdded() {
    assertThat(black(sheet("# Meter: LS-100\n# Geometry: telescopic\n"))).isEqualTo(1);
    assertThat(black(sheet("# Meter: LS-100\n"))).isEqualTo(1.5);
  }

  @Test
  void anEmulatedSheetStaysEmulated() {
    assertThat(isEmulated(sheet("# Meter: LS-100 (emulated)\n"))).isTrue();
    assertThat(isEmulated(sheet("# Meter: LS-100\n"))).isFalse();
  }

  private static double black(ReadingsInput input) {
    return MeasurementMessages.read(input).seen().get(0).seenLuminance();
  }

  private static boolean isEmulated(ReadingsInput input) {
    return MeasurementMessages.toMessage(MeasurementMessages.read(input), input)
        .getMeter()
        .getEmulated();
  }

  private static ReadingsInput sheet(String comments) {
    ReadingsInput.Builder input = ReadingsInput.newBuilder();
    input.getAmbientBuilder().setReflectedLuminance(0.5);
    input
        .getFileBuilder()
        .setContent(ByteString.copyFromUtf8(comments + "level,Y (cd/m2)\n0,1\n120,50\n255,400\n"));
    return input.build();
  }
}
