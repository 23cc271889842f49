package org.isolume.daemon.screen;

import com.sun.jna.CallbackReference;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.platform.win32.Guid;
import com.sun.jna.platform.win32.WinUser;
import com.sun.jna.ptr.PointerByReference;
import com.sun.jna.win32.StdCallLibrary;
import java.util.concurrent.atomic.AtomicBoolean;
import org.isolume.daemon.ddc.WindowsLibraries;
import org.jspecify.annotations.Nullable;

/** Whether this Windows session is remote or locked, and whether its monitors are asleep. */
final class WindowsSession {
  private static final int DESKTOP_SWITCHDESKTOP = 0x100;

  /** From user32.dll. */
  interface SessionCalls extends StdCallLibrary {
    int getSystemMetrics(int index);

    @Nullable Pointer openInputDesktop(int flags, boolean inherit, int access);

    boolean closeDesktop(Pointer desktop);
  }

  /** From powrprof.dll. */
  interface PowerCalls extends StdCallLibrary {
    int powerSettingRegisterNotification(
        Guid.GUID setting, int flags, Pointer recipient, PointerByReference registration);
  }

  interface PowerListener extends StdCallLibrary.StdCallCallback {
    int changed(@Nullable Pointer context, int type, Pointer setting);
  }

  /**
   * Windows tells of the monitors' power only by a callback, which lasts as long as the process.
   */
  private static final class DisplayPower {
    private static final String CONSOLE_DISPLAY_STATE = "{6FE69556-704A-47A0-8F24-C28D936FDA47}";
    private static final int DEVICE_NOTIFY_CALLBACK = 2;

    /** In POWERBROADCAST_SETTING, after the GUID and the length. Zero is off. */
    private static final int STATE_AT = 20;

    private static final AtomicBoolean OFF = new AtomicBoolean();
    private static final PowerListener LISTENER =
        (context, type, setting) -> {
          OFF.set(setting.getInt(STATE_AT) == 0);
          return 0;
        };

    /** DEVICE_NOTIFY_SUBSCRIBE_PARAMETERS: the callback, and a context. */
    private static final Memory SUBSCRIPTION = new Memory(2L * Native.POINTER_SIZE);

    static {
      SUBSCRIPTION.clear();
      SUBSCRIPTION.setPointer(0, CallbackReference.getFunctionPointer(LISTENER));
      WindowsLibraries.load("powrprof", PowerCalls.class)
          .powerSettingRegisterNotification(
              new Guid.GUID(CONSOLE_DISPLAY_STATE),
              DEVICE_NOTIFY_CALLBACK,
              SUBSCRIPTION,
              new PointerByReference());
    }
  }

  private final SessionCalls user;

  WindowsSession(SessionCalls user) {
    this.user = user;
  }

  boolean isRemote() {
    return user.getSystemMetrics(WinUser.SM_REMOTESESSION) != 0;
  }

  /** A user's programs cannot open the desktop that takes the password. */
  boolean isLocked() {
    Pointer desktop = user.openInputDesktop(0, false, DESKTOP_SWITCHDESKTOP);
    if (desktop != null) {
      user.closeDesktop(desktop);
    }
    return desktop == null;
  }

  static boolean areMonitorsOff() {
    return DisplayPower.OFF.get();
  }
}
