package org.isolume.daemon.screen;

import com.google.protobuf.ByteString;
import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import com.sun.jna.WString;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.calibration.VideoLut;
import org.isolume.daemon.store.VideoLuts;

/** Monitors and video LUTs through GDI, with each EDID from the registry. */
final class WindowsVideo implements Video {
  // DISPLAY_DEVICEW
  private static final int DEVICE_SIZE = 840;
  private static final int DEVICE_NAME = 4;
  private static final int DEVICE_FLAGS = 324;
  private static final int DEVICE_ID = 328;
  private static final int ACTIVE = 1;
  private static final int PRIMARY = 4;
  private static final int WITH_INTERFACE_NAME = 1;

  // DEVMODEW
  private static final int MODE_SIZE = 220;
  private static final int MODE_SIZE_FIELD = 68;
  private static final int MODE_POSITION = 76;
  private static final int MODE_PIXELS = 172;
  private static final int CURRENT_SETTINGS = -1;

  private static final Pointer LOCAL_MACHINE = Pointer.createConstant(0xFFFF_FFFF_8000_0002L);
  private static final int BINARY_VALUE = 8;
  private static final int SYSTEM_AND_DISPLAY_REQUIRED = 3;
  private static final int RAMP_SIZE = 256;

  /** Such as {@code \\?\DISPLAY#ENC2682#5&1a2b&0&UID4353#{...}}, where the UID is the socket. */
  private static final Pattern INTERFACE = Pattern.compile("[^#]*#([^#]+)#([^#]*?(UID\\d+)?)#.*");

  private final Win32.User32 user;
  private final Win32.Gdi32 gdi;
  private final Win32.Advapi32 registry;
  private final Win32.Kernel32 kernel;

  WindowsVideo() {
    this(
        Win32.load(Win32.User32.class),
        Win32.load(Win32.Gdi32.class),
        Win32.load(Win32.Advapi32.class),
        Win32.load(Win32.Kernel32.class));
  }

  WindowsVideo(Win32.User32 user, Win32.Gdi32 gdi, Win32.Advapi32 registry, Win32.Kernel32 kernel) {
    this.user = user;
    this.gdi = gdi;
    this.registry = registry;
    this.kernel = kernel;
  }

  @Override
  public List<Monitor> monitors() {
    List<Monitor> monitors = new ArrayList<>();
    try (Memory device = zeroed(DEVICE_SIZE)) {
      device.setInt(0, DEVICE_SIZE);
      for (int i = 0; user.enumDisplayDevicesW(null, i, device, 0); i++) {
        int flags = device.getInt(DEVICE_FLAGS);
        if ((flags & ACTIVE) != 0) {
          int place = (flags & PRIMARY) != 0 ? 0 : monitors.size();
          monitor(text(device, DEVICE_NAME, 32), monitors).ifPresent(it -> monitors.add(place, it));
        }
      }
    }
    return monitors;
  }

  @Override
  public VideoLut read(Monitor monitor) {
    short[] ramps = new short[3 * RAMP_SIZE];
    if (!with(monitor, context -> gdi.getDeviceGammaRamp(context, ramps))) {
      throw new ScreenException(
          "Windows gives no video LUT for " + monitor.connector() + ", as in a remote session.");
    }
    return VideoLuts.ofRamps(ramps);
  }

  @Override
  public void write(Monitor monitor, VideoLut table) {
    if (!with(
        monitor, context -> gdi.setDeviceGammaRamp(context, VideoLuts.toRamps(table, RAMP_SIZE)))) {
      throw new ScreenException(
          "Windows refused the video LUT for "
              + monitor.connector()
              + ". Switch HDR off, and set GdiIcmGammaRange as the manual's daemon page says.");
    }
  }

  @Override
  public void stayAwake() {
    kernel.setThreadExecutionState(SYSTEM_AND_DISPLAY_REQUIRED);
  }

  @Override
  public OptionalInt pixel(Monitor monitor, int x, int y) {
    int blueGreenRed = with(monitor, context -> gdi.getPixel(context, x, y));
    return blueGreenRed == -1
        ? OptionalInt.empty()
        : OptionalInt.of(Integer.reverseBytes(blueGreenRed) >>> 8);
  }

  private Optional<Monitor> monitor(String name, List<Monitor> earlier) {
    try (Memory mode = zeroed(MODE_SIZE)) {
      mode.setShort(MODE_SIZE_FIELD, (short) MODE_SIZE);
      if (!user.enumDisplaySettingsW(new WString(name), CURRENT_SETTINGS, mode)) {
        return Optional.empty();
      }
      Matcher path = INTERFACE.matcher(interfaceName(name));
      // The N of DISPLAYN changes with the order of plugging in, so it is the last resort.
      String numbered = name.substring(name.lastIndexOf('\\') + 1);
      String socket = path.matches() ? path.group(3) : null;
      boolean usable =
          socket != null && earlier.stream().noneMatch(it -> it.connector().equals(socket));
      return Optional.of(
          new Monitor(
              socket != null && usable ? socket : numbered,
              path.matches() ? edid(path.group(1), path.group(2)) : ByteString.EMPTY,
              mode.getInt(MODE_POSITION),
              mode.getInt(MODE_POSITION + 4),
              mode.getInt(MODE_PIXELS),
              mode.getInt(MODE_PIXELS + 4),
              name,
              0));
    }
  }

  private String interfaceName(String adapter) {
    try (Memory device = zeroed(DEVICE_SIZE)) {
      device.setInt(0, DEVICE_SIZE);
      for (int i = 0;
          user.enumDisplayDevicesW(new WString(adapter), i, device, WITH_INTERFACE_NAME);
          i++) {
        if ((device.getInt(DEVICE_FLAGS) & ACTIVE) != 0) {
          return text(device, DEVICE_ID, 128);
        }
      }
      return "";
    }
  }

  private ByteString edid(String product, String instance) {
    byte[] data = new byte[4096];
    int[] length = {data.length};
    String key =
        String.join(
            "\\",
            "SYSTEM\\CurrentControlSet\\Enum\\DISPLAY",
            product,
            instance,
            "Device Parameters");
    int error =
        registry.regGetValueW(
            LOCAL_MACHINE, new WString(key), new WString("EDID"), BINARY_VALUE, null, data, length);
    return error == 0 ? ByteString.copyFrom(data, 0, length[0]) : ByteString.EMPTY;
  }

  private <T> T with(Monitor monitor, Function<Pointer, T> work) {
    WString name = new WString(monitor.handle());
    Pointer context = gdi.createDCW(name, name, null, null);
    if (context == null) {
      throw new ScreenException("Windows no longer has the monitor " + monitor.connector() + ".");
    }
    try {
      return work.apply(context);
    } finally {
      gdi.deleteDC(context);
    }
  }

  private static String text(Pointer structure, int at, int characters) {
    return new String(structure.getByteArray(at, 2 * characters), StandardCharsets.UTF_16LE)
        .replaceFirst("(?s)\0.*", "");
  }

  private static Memory zeroed(int size) {
    Memory memory = new Memory(size);
    memory.clear();
    return memory;
  }
}
