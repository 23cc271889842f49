package org.isolume.daemon.ddc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Layouts from public reports of what ddcutil detects. */
class DdcutilBusesTest {
  private static final String LONG_LIST =
      """
      Display 1
         I2C bus:  /dev/i2c-3
         EDID synopsis:
            Serial number:
            Binary serial number: 111 (0x0000006f)

      Display 2
         I2C bus:  /dev/i2c-4
         EDID synopsis:
            Serial number:
            Binary serial number: 222 (0x000000de)
      """;

  @ParameterizedTest
  @CsvSource({
    "listed_twice_by_a_dock, DEL, DELL U2719D, AB12345, DP-2, 8",
    "listed_twice_by_a_dock, DEL, DELL U2719D, AB12345, DP-1-1, 8",
    "two_tiles, GSM, LG HDR 5K, 100ABCDEF001, DP-4, 14",
    "one_monitor_two_cables, DEL, DELL U2719D, AB12345, DP-2, 5",
    "one_monitor_two_cables, DEL, DELL U2719D, AB12345, DisplayPort-1, 5",
    "one_monitor_two_cables, DEL, DELL U2719D, AB12345, HDMI-1, 2",
    "one_monitor_two_cables, DEL, DELL U2719D, AB12345, HDMI-A-0, 2"
  })
  void aMonitorThatIsListedTwiceIsOne(
      String layout, String maker, String model, String serial, String connector, String bus)
      throws IOException {
    DdcTarget target = new DdcTarget(maker, model, serial, connector, Set.of(connector), false);
    assertThat(DdcutilBuses.find(target, read(layout), () -> "")).isEqualTo(bus);
  }

  @Test
  void twinsAreToldApartByTheirBinarySerialNumbersWhateverTheirConnectorsAreCalled()
      throws IOException {
    String terse = read("twins_with_binary_serials");
    assertThat(DdcutilBuses.find(twin("222", "DP-1", "DP-0"), terse, () -> LONG_LIST))
        .isEqualTo("4");
    assertThat(DdcutilBuses.find(twin("111", "DP-0", "DP-1"), terse, () -> LONG_LIST))
        .isEqualTo("3");
    assertThatThrownBy(() -> DdcutilBuses.find(twin("333", "DP-1", "DP-2"), terse, () -> LONG_LIST))
        .hasMessageContaining("no monitor with the EDID");
  }

  @Test
  void withoutThoseNumbersAllTheirConnectorsMustAgree() throws IOException {
    String terse = read("twins_with_binary_serials");
    assertThat(DdcutilBuses.find(twin("222", "DP-2", "DP-1"), terse, () -> "")).isEqualTo("4");
    assertThatThrownBy(() -> DdcutilBuses.find(twin("222", "DP-1", "DP-0"), terse, () -> ""))
        .hasMessageContaining("do not say which is DP-1");
  }

  private static DdcTarget twin(String serial, String connector, String other) {
    return new DdcTarget(
        "GSM", "LG HDR 4K", serial, connector, Set.of(connector), Set.of(connector, other), false);
  }

  private static String read(String layout) throws IOException {
    return Files.readString(Path.of("src/test/resources/ddcutil", layout + ".txt"));
  }
}
