package org.isolume.daemon.meter;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.isolume.v1.FindMetersResponse;
import org.junit.jupiter.api.Test;

class MeterFinderTest {
  @Test
  void onlyAPortWhoseDeviceNamesAMeterIsTakenForOne() {
    FindMetersResponse.Builder reply =
        MeterFinder.among(
            List.of(
                new SerialPorts.Port("COM3", "USB Serial Port (COM3)"),
                new SerialPorts.Port("COM4", "KONICA MINOLTA CA-410"),
                new SerialPorts.Port("COM5", "Dictation pedal K-100")),
            List.of("hid:/5 (X-Rite i1 DisplayPro, ColorMunki Display)"));
    assertThat(reply.getFoundList())
        .extracting(FindMetersResponse.Meter::getTitle)
        .containsExactly(
            "Konica Minolta CA-410 on COM4", "X-Rite i1 DisplayPro, ColorMunki Display");
    assertThat(reply.getPortsCount()).isEqualTo(3);
    assertThat(reply.getModelsList())
        .extracting(it -> MeterModel.named(it.getChoice().getModel()))
        .containsExactlyInAnyOrder(MeterModel.values());
  }
}
