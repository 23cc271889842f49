package org.isolume.daemon.ddc;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.jna.Pointer;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Against a stand-in for Windows with two monitors, whose physical handles are 1 and 0. */
class Dxva2LinkTest implements Dxva2Link.Monitors, Dxva2Link.Dxva2 {
  private final int[] brightness = {80, 30};
  private int mirrored = 1;
  private int openHandles;
  private int requests;

  @Test
  void settingsComeFromTheNamedMonitorThoughItsHandleIsZeroAndRepliesAreLost() {
    MonitorControl second = new MonitorControl(new Dxva2Link(this, this, "\\\\.\\DISPLAY2"));
    assertThat(MonitorControl.describe(second.read()))
        .isEqualTo("brightness 80, preset 5, 9000 hours of use");
    assertThat(second.setBrightness(45)).isEqualTo(45);
    assertThat(brightness).containsExactly(45, 30);
    assertThat(openHandles).isZero();
  }

  @Test
  void duplicatedAndMissingMonitorsAreRefused() {
    assertThatThrownBy(new MonitorControl(new Dxva2Link(this, this, "\\\\.\\DISPLAY3"))::read)
        .hasMessageContaining("no longer has");
    mirrored = 2;
    assertThatThrownBy(new MonitorControl(new Dxva2Link(this, this, "\\\\.\\DISPLAY1"))::read)
        .hasMessageContaining("Extend the desktop");
  }

  @Override
  public boolean enumDisplayMonitors(
      Pointer context, Pointer clip, Dxva2Link.MonitorVisitor visitor, Pointer data) {
    return IntStream.of(1, 2).allMatch(i -> visitor.visit(new Pointer(i), null, null, data) != 0);
  }

  @Override
  public boolean getMonitorInfoW(Pointer monitor, Pointer info) {
    byte[] name = ("\\\\.\\DISPLAY" + Pointer.nativeValue(monitor) + "\0").getBytes(UTF_16LE);
    info.write(4 + 16 + 16 + 4, name, 0, name.length);
    return info.getInt(0) == 104;
  }

  @Override
  public boolean getNumberOfPhysicalMonitorsFromHMONITOR(Pointer monitor, int[] count) {
    count[0] = mirrored;
    return true;
  }

  @Override
  public boolean getPhysicalMonitorsFromHMONITOR(Pointer monitor, int count, Pointer array) {
    openHandles++;
    array.setLong(0, 2 - Pointer.nativeValue(monitor));
    array.write(8, new byte[256], 0, 256);
    return true;
  }

  @Override
  public boolean destroyPhysicalMonitors(int count, Pointer array) {
    return openHandles-- > 0;
  }

  @Override
  public boolean getVCPFeatureAndVCPFeatureReply(
      Pointer physical, byte code, int[] type, int[] now, int[] max) {
    Integer value =
        Map.of(
                0x10,
                brightness[(int) Pointer.nativeValue(physical)],
                0x14,
                0x0105,
                0xC0,
                9000,
                0x12,
                0)
            .get(code & 0xFF);
    if (++requests % 3 == 0 || value == null) {
      return false;
    }
    now[0] = value;
    max[0] = code == 0x12 ? 0 : 100;
    return true;
  }

  @Override
  public boolean setVCPFeature(Pointer physical, byte code, int value) {
    assertThat(code).isEqualTo((byte) 0x10);
    brightness[(int) Pointer.nativeValue(physical)] = value;
    return true;
  }
}
