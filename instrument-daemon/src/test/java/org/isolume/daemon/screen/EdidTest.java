package org.isolume.daemon.screen;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.util.Arrays;
import org.isolume.testing.Edids;
import org.junit.jupiter.api.Test;

class EdidTest {
  @Test
  void aMonitorIsNamedByItsDescriptors() {
    assertThat(Edid.parse(Edids.of("RX350", 77, "21345067")))
        .contains(new Edid("ENC", 0x2682, "RX350", "21345067"));
  }

  @Test
  void withoutDescriptorsTheNumbersServe() {
    assertThat(Edid.parse(Edids.of("", -2, "")))
        .contains(new Edid("ENC", 0x2682, "2682", "4294967294"));
  }

  @Test
  void aFillerIsNoSerialNumber() {
    assertThat(Edid.parse(Edids.of("RX350", 0x01010101, "0000")).orElseThrow().serialNumber())
        .isEmpty();
  }

  @Test
  void aDamagedOrShortBlockNamesNobody() {
    byte[] edid = Edids.of("RX350", 1, "A");
    assertThat(Edid.parse(Arrays.copyOf(edid, 100))).isEmpty();
    edid[80]++;
    assertThat(Edid.parse(edid)).isEmpty();
  }

  @Test
  void aKeyCannotLeaveTheDataFolder() {
    var edid = ByteString.copyFrom(Edids.of("X", 1, "../../etc"));
    assertThat(new Monitor("DP/1", edid, 0, 0, 1, 1, "", 0).key())
        .isEqualTo("ENC2682-.._.._etc@DP_1");
  }
}
