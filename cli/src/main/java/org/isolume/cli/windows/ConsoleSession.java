package org.isolume.cli.windows;

import com.sun.jna.Pointer;
import com.sun.jna.platform.win32.Kernel32;
import com.sun.jna.platform.win32.WinBase;
import com.sun.jna.platform.win32.WinNT;
import com.sun.jna.ptr.PointerByReference;
import com.sun.jna.win32.StdCallLibrary;
import java.nio.file.Path;
import org.isolume.daemon.ddc.WindowsLibraries;
import org.jspecify.annotations.Nullable;

/** The session of the user who is signed in at the computer's own monitors. */
final class ConsoleSession {
  private ConsoleSession() {}

  /** From kernel32.dll. */
  interface SessionIds extends StdCallLibrary {
    int wTSGetActiveConsoleSessionId();
  }

  /** From wtsapi32.dll. */
  interface SessionTokens extends StdCallLibrary {
    boolean wTSQueryUserToken(int session, WinNT.HANDLEByReference token);
  }

  /** From userenv.dll. */
  interface UserEnvironments extends StdCallLibrary {
    boolean createEnvironmentBlock(PointerByReference block, WinNT.HANDLE token, boolean inherit);

    boolean destroyEnvironmentBlock(Pointer block);
  }

  /** From advapi32.dll. jna-platform's own takes the environment as a string, and cuts it short. */
  interface UserProcesses extends StdCallLibrary {
    boolean createProcessAsUserW(
        WinNT.HANDLE token,
        @Nullable Pointer program,
        char[] commandLine,
        @Nullable Pointer processAttributes,
        @Nullable Pointer threadAttributes,
        boolean inheritHandles,
        int flags,
        Pointer environment,
        char[] folder,
        WinBase.STARTUPINFO startup,
        WinBase.PROCESS_INFORMATION process);
  }

  /**
   * Starts a program there as that user, with that user's rights and environment. Returns false if
   * nobody is signed in, or the caller is not SYSTEM.
   */
  static boolean start(String commandLine, Path folder) {
    int session =
        WindowsLibraries.load("kernel32", SessionIds.class).wTSGetActiveConsoleSessionId();
    WinNT.HANDLEByReference token = new WinNT.HANDLEByReference();
    if (!WindowsLibraries.load("wtsapi32", SessionTokens.class).wTSQueryUserToken(session, token)) {
      return false;
    }
    UserEnvironments environments = WindowsLibraries.load("userenv", UserEnvironments.class);
    PointerByReference environment = new PointerByReference();
    try {
      if (!environments.createEnvironmentBlock(environment, token.getValue(), false)) {
        return false;
      }
      WinBase.STARTUPINFO startup = new WinBase.STARTUPINFO();
      startup.lpDesktop = "winsta0\\default";
      boolean started =
          WindowsLibraries.load("advapi32", UserProcesses.class)
              .createProcessAsUserW(
                  token.getValue(),
                  null,
                  (commandLine + '\0').toCharArray(),
                  null,
                  null,
                  false,
                  WinBase.CREATE_UNICODE_ENVIRONMENT,
                  environment.getValue(),
                  (folder.toString() + '\0').toCharArray(),
                  startup,
                  new WinBase.PROCESS_INFORMATION());
      environments.destroyEnvironmentBlock(environment.getValue());
      return started;
    } finally {
      Kernel32.INSTANCE.CloseHandle(token.getValue());
    }
  }
}
