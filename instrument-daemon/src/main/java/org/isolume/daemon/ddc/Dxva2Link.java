package org.isolume.daemon.ddc;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.win32.StdCallLibrary;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.isolume.core.Text;
import org.jspecify.annotations.Nullable;

/** DDC/CI through Windows' dxva2.dll. Handles are taken for each call, since they go stale. */
final class Dxva2Link implements VcpLink {
  /** MONITORINFOEXW. */
  private static final int INFO_SIZE = 104;

  private static final int DEVICE_NAME_AT = 40;

  /** PHYSICAL_MONITOR: a handle, and 128 wide characters. */
  private static final int PHYSICAL_SIZE = Native.POINTER_SIZE + 256;

  private static final int TRIES = 3;

  interface MonitorVisitor extends StdCallLibrary.StdCallCallback {
    int visit(
        Pointer monitor, @Nullable Pointer context, @Nullable Pointer area, @Nullable Pointer data);
  }

  /** From user32.dll. */
  interface Monitors extends StdCallLibrary {
    boolean enumDisplayMonitors(
        @Nullable Pointer context,
        @Nullable Pointer clip,
        MonitorVisitor visitor,
        @Nullable Pointer data);

    boolean getMonitorInfoW(Pointer monitor, Pointer info);
  }

  /** A physical monitor's handle may be zero, which is null here. */
  interface Dxva2 extends StdCallLibrary {
    boolean getNumberOfPhysicalMonitorsFromHMONITOR(Pointer monitor, int[] count);

    boolean getPhysicalMonitorsFromHMONITOR(Pointer monitor, int count, Pointer array);

    boolean destroyPhysicalMonitors(int count, Pointer array);

    boolean getVCPFeatureAndVCPFeatureReply(
        @Nullable Pointer physical, byte code, int[] type, int[] now, int[] max);

    boolean setVCPFeature(@Nullable Pointer physical, byte code, int value);
  }

  private final Monitors user;
  private final Dxva2 dxva2;
  private final String device;

  /**
   * @param device such as {@code \\.\DISPLAY1}
   */
  Dxva2Link(Monitors user, Dxva2 dxva2, String device) {
    this.user = user;
    this.dxva2 = dxva2;
    this.device = device;
  }

  static Dxva2Link open(String device) {
    return new Dxva2Link(
        WindowsLibraries.load("user32", Monitors.class),
        WindowsLibraries.load("dxva2", Dxva2.class),
        device);
  }

  @Override
  public Map<Vcp, Vcp.Value> get(Set<Vcp> features, Consumer<String> log) {
    Map<Vcp, Vcp.Value> values = new EnumMap<>(Vcp.class);
    withHandle(
        array -> {
          for (Vcp feature : features) {
            int[] now = {0};
            int[] max = {0};
            // Windows does not try again after a garbled or a null reply.
            for (int i = 0; i < TRIES && !values.containsKey(feature); i++) {
              log.accept("> GetVCPFeatureAndVCPFeatureReply " + feature.hex());
              if (dxva2.getVCPFeatureAndVCPFeatureReply(
                  array.getPointer(0), (byte) feature.code(), new int[1], now, max)) {
                values.put(feature, new Vcp.Value(now[0], max[0]));
                log.accept("< " + now[0] + " of " + max[0]);
              } else {
                log.accept(Text.format("< error %08X", Native.getLastError()));
              }
            }
          }
        });
    return values;
  }

  @Override
  public void setBrightness(int value, Consumer<String> log) {
    withHandle(
        array -> {
          log.accept("> SetVCPFeature " + Vcp.BRIGHTNESS.hex() + " " + value);
          log.accept(
              "< " + dxva2.setVCPFeature(array.getPointer(0), (byte) Vcp.BRIGHTNESS.code(), value));
        });
  }

  private void withHandle(Consumer<Pointer> work) {
    Pointer monitor = monitor();
    int[] count = {0};
    if (!dxva2.getNumberOfPhysicalMonitorsFromHMONITOR(monitor, count) || count[0] == 0) {
      throw DdcException.mute();
    }
    if (count[0] > 1) {
      throw new DdcException(
          "Several monitors show "
              + device
              + ", and DDC/CI cannot tell them apart. Extend the desktop instead of duplicating it.");
    }
    try (Memory array = new Memory(PHYSICAL_SIZE)) {
      if (!dxva2.getPhysicalMonitorsFromHMONITOR(monitor, 1, array)) {
        throw DdcException.mute();
      }
      try {
        work.accept(array);
      } finally {
        dxva2.destroyPhysicalMonitors(1, array);
      }
    }
  }

  private Pointer monitor() {
    List<Pointer> all = new ArrayList<>();
    user.enumDisplayMonitors(
        null, null, (monitor, context, area, data) -> all.add(monitor) ? 1 : 0, null);
    try (Memory info = new Memory(INFO_SIZE)) {
      for (Pointer monitor : all) {
        info.clear();
        info.setInt(0, INFO_SIZE);
        if (user.getMonitorInfoW(monitor, info)
            && WindowsLibraries.text(info.getByteArray(DEVICE_NAME_AT, INFO_SIZE - DEVICE_NAME_AT))
                .equals(device)) {
          return monitor;
        }
      }
    }
    throw new DdcException("Windows no longer has the monitor " + device + ".");
  }
}
