package org.isolume.daemon.screen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.jna.Pointer;
import com.sun.jna.Structure;
import com.sun.jna.WString;
import com.sun.jna.platform.win32.WinDef.HDC;
import com.sun.jna.platform.win32.WinReg;
import com.sun.jna.platform.win32.WinReg.HKEY;
import com.sun.jna.platform.win32.WinUser;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.testing.Edids;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against a stand-in for Windows with two like monitors, the second of them primary. */
class WindowsVideoTest {
  private final Map<String, short[]> ramps = new HashMap<>();
  private final List<String> openContexts = new ArrayList<>();
  private final WindowsVideo video =
      new WindowsVideo(
          new User(),
          new Gdi(),
          this::registry,
          flags -> 0,
          null,
          new WindowsSession(new Session()));

  private byte[] nightLight = {};
  private boolean remote;
  private boolean locked;

  @TempDir Path data;

  @Test
  void monitorsAreNamedByEdidAndSocketWithThePrimaryFirst() {
    assertThat(video.monitors())
        .extracting(it -> it.key() + " " + it.x() + " " + it.width() + "x" + it.height())
        .containsExactly("ENC2682-SAME@UID4352 1536 1536x2048", "ENC2682-SAME@UID4351 0 1536x2048");
  }

  @Test
  void aTableGoesToItsOwnMonitorAndSurvivesADriverThatKeepsEightBits() {
    new Desktop(video, data)
        .load("ENC2682-SAME@UID4351", new VideoLut(List.of(Rgb.BLACK, new Rgb(1, 0.2, 0))));
    assertThat(ramps).containsOnlyKeys("\\\\.\\DISPLAY1");
    short[] loaded = ramps.get("\\\\.\\DISPLAY1");
    assertThat(new short[] {loaded[255], loaded[511], loaded[767]})
        .containsExactly(0xFF00, 0x3300, 0);
    assertThat(openContexts).isEmpty();
  }

  @Test
  void aTableIsLoadedAgainThoughTheDriverSkipsARepeatedRamp() {
    Desktop desktop = new Desktop(video, data);
    VideoLut table = new VideoLut(List.of(Rgb.BLACK, Rgb.gray(0.8)));
    desktop.load("ENC2682-SAME@UID4351", table);
    Arrays.fill(ramps.get("\\\\.\\DISPLAY1"), (short) 0);

    desktop.load("ENC2682-SAME@UID4351", table);
    assertThat(VideoLuts.holds(desktop.table("ENC2682-SAME@UID4351"), table)).isTrue();
  }

  @Test
  void aRefusalNamesItsUsualCauses() {
    assertThatThrownBy(
            () -> video.write(video.monitors().get(0), new VideoLut(List.of(Rgb.BLACK, Rgb.BLACK))))
        .hasMessageContaining("GdiIcmGammaRange");
  }

  @Test
  void nightLightIsFoundInTheRegistry() {
    String state =
        "434201000a0201002a06ea86c1a8062a2b0e%s43420100%sd00a02c614a9f6e2d3efeae6ed0100000000";
    assertThat(video.interference()).isEmpty();
    nightLight = HexFormat.of().parseHex(state.formatted("13", ""));
    assertThat(video.interference()).isEmpty();
    nightLight = HexFormat.of().parseHex(state.formatted("15", "1000"));
    assertThat(video.interference()).contains(NightLight.ON);
  }

  @Test
  void aRemoteSessionHasNoVideoLutWhateverItsDriverReadsBack() {
    Monitor monitor = video.monitors().get(0);
    video.write(monitor, VideoLut.IDENTITY);
    remote = true;
    assertThatThrownBy(() -> video.read(monitor)).hasMessageContaining("remote session");
  }

  @Test
  void aSessionIsLockedWhileItsInputDesktopCannotBeOpened() {
    assertThat(video.isLocked()).isFalse();
    locked = true;
    assertThat(video.isLocked()).isTrue();
  }

  private int registry(
      HKEY key, WString subKey, WString name, int flags, Pointer type, byte[] value, int[] length) {
    if (key.equals(WinReg.HKEY_CURRENT_USER)
        && subKey.toString().endsWith("bluelightreductionstate")) {
      length[0] = nightLight.length;
      System.arraycopy(nightLight, 0, value, 0, nightLight.length);
      return nightLight.length == 0 ? 2 : 0;
    }
    if (!subKey
        .toString()
        .matches(".*\\\\Enum\\\\DISPLAY\\\\ENC2682\\\\5&1a&0&UID435[12]\\\\Device Parameters")) {
      return 2;
    }
    length[0] = 128;
    System.arraycopy(Edids.of("RX350", 1, "SAME"), 0, value, 0, 128);
    return 0;
  }

  private final class Session implements WindowsSession.SessionCalls {
    @Override
    public int getSystemMetrics(int index) {
      return remote && index == WinUser.SM_REMOTESESSION ? 1 : 0;
    }

    @Override
    public Pointer openInputDesktop(int flags, boolean inherit, int access) {
      return locked ? null : Pointer.createConstant(1);
    }

    @Override
    public boolean closeDesktop(Pointer desktop) {
      return true;
    }
  }

  private static final class User implements Win32.User32 {
    @Override
    public boolean enumDisplayDevicesW(
        WString adapter, int index, Win32.DisplayDevice device, int flags) {
      return inNativeMemory(
          device, memory -> memory.getInt(0) == 840 && device(adapter, index, memory));
    }

    @Override
    public boolean enumDisplaySettingsW(WString adapter, int mode, Win32.DevMode settings) {
      return inNativeMemory(settings, memory -> settings(adapter, memory));
    }

    /** Marshals as JNA does, so that the declared layout is held to the offsets of wingdi.h. */
    private static boolean inNativeMemory(Structure structure, Predicate<Pointer> call) {
      structure.write();
      boolean result = call.test(structure.getPointer());
      structure.read();
      return result;
    }

    private static boolean device(WString adapter, int index, Pointer device) {
      if (adapter == null) {
        put(device, 4, "\\\\.\\DISPLAY" + (index + 1));
        device.setInt(324, index == 0 ? 1 : index == 1 ? 5 : 0);
        return index < 3;
      }
      device.setInt(324, 1);
      put(
          device,
          328,
          "\\\\?\\DISPLAY#ENC2682#5&1a&0&UID435"
              + number(adapter)
              + "#{e6f07b5f-ee97-4a90-b076-33f57bf4eaa7}");
      return index == 0;
    }

    private static boolean settings(WString adapter, Pointer settings) {
      settings.setInt(76, 1536 * (number(adapter) - 1));
      settings.setInt(172, 1536);
      settings.setInt(176, 2048);
      return settings.getShort(68) == 220;
    }

    private static int number(WString adapter) {
      return adapter.charAt(adapter.length() - 1) - '0';
    }

    private static void put(Pointer structure, int at, String text) {
      byte[] bytes = (text + "\0").getBytes(StandardCharsets.UTF_16LE);
      structure.write(at, bytes, 0, bytes.length);
    }
  }

  private final class Gdi implements Win32.Gdi32 {
    private short[] lastSet;

    @Override
    public HDC createDCW(WString driver, WString device, WString port, Win32.DevMode mode) {
      openContexts.add(device.toString());
      return new HDC(Pointer.createConstant(1));
    }

    @Override
    public boolean deleteDC(HDC context) {
      return openContexts.remove(openContexts.get(0));
    }

    @Override
    public boolean getDeviceGammaRamp(HDC context, short[] into) {
      System.arraycopy(ramps.get(openContexts.get(0)), 0, into, 0, 768);
      return true;
    }

    @Override
    public boolean setDeviceGammaRamp(HDC context, short[] table) {
      if (Arrays.equals(table, lastSet)) {
        return true;
      }
      lastSet = table.clone();
      for (int i = 0; i < table.length; i++) {
        ramps.computeIfAbsent(openContexts.get(0), unused -> new short[768])[i] =
            (short) (table[i] & 0xFF00);
      }
      return table[255] != 0;
    }

    @Override
    public boolean getICMProfileW(HDC context, int[] characters, byte[] path) {
      return false;
    }

    @Override
    public int getPixel(HDC context, int x, int y) {
      return -1;
    }
  }
}
