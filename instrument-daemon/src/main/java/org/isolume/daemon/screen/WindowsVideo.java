package org.isolume.daemon.screen;

import com.google.protobuf.ByteString;
import com.sun.jna.WString;
import com.sun.jna.platform.win32.Advapi32;
import com.sun.jna.platform.win32.WinBase;
import com.sun.jna.platform.win32.WinDef.HDC;
import com.sun.jna.platform.win32.WinReg;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.ddc.MonitorControl;
import org.isolume.daemon.ddc.WindowsLibraries;
import org.isolume.daemon.screen.Win32.DevMode;
import org.isolume.daemon.screen.Win32.DisplayDevice;
import org.isolume.daemon.store.VideoLuts;

/** Monitors and video LUTs through GDI, with each EDID from the registry. */
final class WindowsVideo implements Video {
  private static final int WITH_INTERFACE_NAME = 1;
  private static final int CURRENT_SETTINGS = -1;
  private static final int RAMP_SIZE = 256;

  /** Such as {@code \\?\DISPLAY#ENC2682#5&1a2b&0&UID4353#{...}}, where the UID is the socket. */
  private static final Pattern INTERFACE = Pattern.compile("[^#]*#([^#]+)#([^#]*?(UID\\d+)?)#.*");

  private final Win32.User32 user;
  private final Win32.Gdi32 gdi;
  private final Win32.Advapi32 registry;
  private final Win32.Kernel32 kernel;
  private final WindowsColorPath colorPath;
  private final WindowsSession session;

  WindowsVideo() {
    this(
        Win32.load(Win32.User32.class),
        Win32.load(Win32.Gdi32.class),
        Win32.load(Win32.Advapi32.class),
        Win32.load(Win32.Kernel32.class),
        WindowsColorPath.open(),
        new WindowsSession(WindowsLibraries.load("user32", WindowsSession.SessionCalls.class)));
  }

  WindowsVideo(
      Win32.User32 user,
      Win32.Gdi32 gdi,
      Win32.Advapi32 registry,
      Win32.Kernel32 kernel,
      WindowsColorPath colorPath,
      WindowsSession session) {
    this.session = session;
    this.colorPath = colorPath;
    this.user = user;
    this.gdi = gdi;
    this.registry = registry;
    this.kernel = kernel;
  }

  @Override
  public List<Monitor> monitors() {
    List<Monitor> monitors = new ArrayList<>();
    DisplayDevice device = new DisplayDevice();
    for (int i = 0; user.enumDisplayDevicesW(null, i, device, 0); i++) {
      if ((device.stateFlags & DisplayDevice.ACTIVE) != 0) {
        int index = (device.stateFlags & DisplayDevice.PRIMARY) != 0 ? 0 : monitors.size();
        monitor(WindowsLibraries.text(device.name), monitors)
            .ifPresent(it -> monitors.add(index, it));
      }
    }
    return monitors;
  }

  @Override
  public VideoLut read(Monitor monitor) {
    if (session.isRemote()) {
      throw new ScreenException(ScreenException.REMOTE);
    }
    short[] ramps = new short[3 * RAMP_SIZE];
    if (!with(monitor, context -> gdi.getDeviceGammaRamp(context, ramps))) {
      throw new ScreenException(
          "Windows gives no video LUT for "
              + monitor.connector()
              + ". Install the graphics card's own driver.");
    }
    return VideoLuts.ofRamps(ramps);
  }

  @Override
  public void write(Monitor monitor, VideoLut table) {
    short[] ramps = VideoLuts.toRamps(table, RAMP_SIZE);
    // Intel's drivers skip a ramp that equals their last, even when the hardware has lost it.
    short[] other = ramps.clone();
    other[0] = (short) (other[0] ^ 1);
    with(monitor, context -> gdi.setDeviceGammaRamp(context, other));
    if (!with(monitor, context -> gdi.setDeviceGammaRamp(context, ramps))) {
      throw new ScreenException(
          "Windows refused the video LUT for "
              + monitor.connector()
              + ". Switch HDR off, and set GdiIcmGammaRange as the manual's daemon page says.");
    }
  }

  @Override
  public void stayAwake() {
    kernel.setThreadExecutionState(WinBase.ES_SYSTEM_REQUIRED | WinBase.ES_DISPLAY_REQUIRED);
  }

  @Override
  public Optional<Rgb> pixel(Monitor monitor, int x, int y) {
    int blueGreenRed = with(monitor, context -> gdi.getPixel(context, x, y));
    return blueGreenRed == -1
        ? Optional.empty()
        : Optional.of(
            Rgb.ofLevels(
                blueGreenRed & 255, (blueGreenRed >> 8) & 255, (blueGreenRed >> 16) & 255, 8));
  }

  @Override
  public Optional<String> bypass(Monitor monitor) {
    return colorPath.bypass(monitor.handle(), () -> profile(monitor));
  }

  @Override
  public Optional<String> interference() {
    byte[] state = binaryValue(WinReg.HKEY_CURRENT_USER, NightLight.KEY, "Data").toByteArray();
    return NightLight.isOn(state) ? Optional.of(NightLight.ON) : Optional.empty();
  }

  @Override
  public boolean isAsleep() {
    return WindowsSession.areMonitorsOff();
  }

  @Override
  public boolean isLocked() {
    return session.isLocked();
  }

  @Override
  public MonitorControl control(Monitor monitor, List<Monitor> all) {
    return MonitorControl.byDxva2(monitor.handle());
  }

  private Optional<Path> profile(Monitor monitor) {
    byte[] path = new byte[2048];
    return with(monitor, context -> gdi.getICMProfileW(context, new int[] {path.length / 2}, path))
        ? Optional.of(Path.of(WindowsLibraries.text(path)))
        : Optional.empty();
  }

  private Optional<Monitor> monitor(String name, List<Monitor> earlier) {
    DevMode mode = new DevMode();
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
            mode.position.x,
            mode.position.y,
            mode.width,
            mode.height,
            name,
            0));
  }

  private String interfaceName(String adapter) {
    DisplayDevice device = new DisplayDevice();
    for (int i = 0;
        user.enumDisplayDevicesW(new WString(adapter), i, device, WITH_INTERFACE_NAME);
        i++) {
      if ((device.stateFlags & DisplayDevice.ACTIVE) != 0) {
        return WindowsLibraries.text(device.id);
      }
    }
    return "";
  }

  private ByteString edid(String product, String instance) {
    String key =
        String.join(
            "\\",
            "SYSTEM\\CurrentControlSet\\Enum\\DISPLAY",
            product,
            instance,
            "Device Parameters");
    return binaryValue(WinReg.HKEY_LOCAL_MACHINE, key, "EDID");
  }

  /** Empty if the registry has none. */
  private ByteString binaryValue(WinReg.HKEY root, String key, String name) {
    byte[] data = new byte[4096];
    int[] length = {data.length};
    int error =
        registry.regGetValueW(
            root,
            new WString(key),
            new WString(name),
            Advapi32.RRF_RT_REG_BINARY,
            null,
            data,
            length);
    return error == 0 ? ByteString.copyFrom(data, 0, length[0]) : ByteString.EMPTY;
  }

  private <T> T with(Monitor monitor, Function<HDC, T> work) {
    WString name = new WString(monitor.handle());
    HDC context = gdi.createDCW(name, name, null, null);
    if (context == null) {
      throw new ScreenException("Windows no longer has the monitor " + monitor.connector() + ".");
    }
    try {
      return work.apply(context);
    } finally {
      gdi.deleteDC(context);
    }
  }
}
