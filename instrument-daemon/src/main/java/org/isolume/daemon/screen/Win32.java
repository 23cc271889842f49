package org.isolume.daemon.screen;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.WString;
import com.sun.jna.win32.StdCallLibrary;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The calls to Windows. Structures are plain memory, laid out where they are used. */
final class Win32 {
  private Win32() {}

  interface User32 extends StdCallLibrary {
    boolean enumDisplayDevicesW(
        @Nullable WString device, int index, Pointer displayDevice, int flags);

    boolean enumDisplaySettingsW(WString device, int mode, Pointer devMode);
  }

  interface Gdi32 extends StdCallLibrary {
    @Nullable Pointer createDCW(
        WString driver, WString device, @Nullable WString port, @Nullable Pointer devMode);

    boolean deleteDC(Pointer context);

    boolean getDeviceGammaRamp(Pointer context, short[] ramps);

    boolean setDeviceGammaRamp(Pointer context, short[] ramps);

    int getPixel(Pointer context, int x, int y);
  }

  interface Advapi32 extends StdCallLibrary {
    int regGetValueW(
        Pointer key,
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

  /** The library is named by the interface, and each function by its method with a capital. */
  static <T extends Library> T load(Class<T> calls) {
    FunctionMapper capital =
        (library, method) ->
            Character.toUpperCase(method.getName().charAt(0)) + method.getName().substring(1);
    return Native.load(
        calls.getSimpleName(), calls, Map.of(Library.OPTION_FUNCTION_MAPPER, capital));
  }
}
