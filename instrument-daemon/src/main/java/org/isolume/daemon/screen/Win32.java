package org.isolume.daemon.screen;

import com.sun.jna.Library;
import com.sun.jna.Pointer;
import com.sun.jna.Structure;
import com.sun.jna.WString;
import com.sun.jna.platform.win32.WinDef.HDC;
import com.sun.jna.platform.win32.WinDef.POINT;
import com.sun.jna.platform.win32.WinReg.HKEY;
import com.sun.jna.win32.StdCallLibrary;
import org.isolume.daemon.ddc.WindowsLibraries;
import org.jspecify.annotations.Nullable;

/**
 * The Windows functions that {@link WindowsVideo} calls, as interfaces that a test can implement.
 * Handles and constants come from jna-platform, which lacks the two display structures and most of
 * these functions.
 */
final class Win32 {
  private Win32() {}

  /**
   * DISPLAY_DEVICEW. Text is held as bytes, since JNA's char has the size of the host's wchar_t.
   */
  @Structure.FieldOrder({"size", "name", "description", "stateFlags", "id", "key"})
  public static final class DisplayDevice extends Structure {
    static final int ACTIVE = 1;
    static final int PRIMARY = 4;

    public int size;
    public byte[] name = new byte[2 * 32];
    public byte[] description = new byte[2 * 128];
    public int stateFlags;
    public byte[] id = new byte[2 * 128];
    public byte[] key = new byte[2 * 128];

    public DisplayDevice() {
      size = size();
    }
  }

  /** DEVMODEW, with the members that its unions have for a display. */
  @Structure.FieldOrder({
    "deviceName",
    "specVersion",
    "driverVersion",
    "size",
    "driverExtra",
    "fields",
    "position",
    "orientation",
    "fixedOutput",
    "printerSettings",
    "formName",
    "logPixels",
    "bitsPerPixel",
    "width",
    "height",
    "displayFlags",
    "frequency",
    "trailingSettings"
  })
  public static final class DevMode extends Structure {
    public byte[] deviceName = new byte[2 * 32];
    public short specVersion;
    public short driverVersion;
    public short size;
    public short driverExtra;
    public int fields;
    public POINT position = new POINT();
    public int orientation;
    public int fixedOutput;

    /** From dmColor to dmCollate. */
    public short[] printerSettings = new short[5];

    public byte[] formName = new byte[2 * 32];
    public short logPixels;
    public int bitsPerPixel;
    public int width;
    public int height;
    public int displayFlags;
    public int frequency;

    /** From dmICMMethod to dmPanningHeight. */
    public int[] trailingSettings = new int[8];

    public DevMode() {
      size = (short) size();
    }
  }

  interface User32 extends StdCallLibrary {
    boolean enumDisplayDevicesW(
        @Nullable WString device, int index, DisplayDevice displayDevice, int flags);

    boolean enumDisplaySettingsW(WString device, int mode, DevMode devMode);
  }

  interface Gdi32 extends StdCallLibrary {
    @Nullable HDC createDCW(
        WString driver, WString device, @Nullable WString port, @Nullable DevMode devMode);

    boolean deleteDC(HDC context);

    boolean getDeviceGammaRamp(HDC context, short[] ramps);

    boolean setDeviceGammaRamp(HDC context, short[] ramps);

    int getPixel(HDC context, int x, int y);

    boolean getICMProfileW(HDC context, int[] characters, byte[] path);
  }

  interface Advapi32 extends StdCallLibrary {
    int regGetValueW(
        HKEY key,
        WString subKey,
        WString name,
        int flags,
        @Nullable Pointer type,
        byte[] data,
        int[] length);
  }

  interface Kernel32 extends StdCallLibrary {
    int setThreadExecutionState(int flags);
  }

  /** Loads the DLL that has the interface's name. */
  static <T extends Library> T load(Class<T> calls) {
    return WindowsLibraries.load(calls.getSimpleName(), calls);
  }
}
