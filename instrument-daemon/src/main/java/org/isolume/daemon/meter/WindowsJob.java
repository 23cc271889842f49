package org.isolume.daemon.meter;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.win32.StdCallLibrary;
import org.jspecify.annotations.Nullable;

/** A Windows job object that ends its processes when its handle closes, as it does with Java. */
final class WindowsJob {
  private static final int EXTENDED_LIMIT_INFORMATION = 9;
  private static final int LIMIT_FLAGS_OFFSET = 16;
  private static final int KILL_ON_JOB_CLOSE = 0x2000;
  private static final int SET_QUOTA_AND_TERMINATE = 0x0101;

  /** The functions of kernel32.dll. */
  interface JobFunctions extends StdCallLibrary {
    @Nullable Pointer CreateJobObjectW(@Nullable Pointer attributes, @Nullable Pointer name);

    boolean SetInformationJobObject(Pointer job, int kind, Pointer information, int length);

    @Nullable Pointer OpenProcess(int access, boolean inherit, int processId);

    boolean AssignProcessToJobObject(Pointer job, Pointer process);

    boolean CloseHandle(Pointer handle);
  }

  private WindowsJob() {}

  /** Returns what releases the job. Where Windows refuses one, a shutdown hook takes its place. */
  static Runnable holding(Process process) {
    JobFunctions kernel = Native.load("kernel32", JobFunctions.class);
    Pointer job = kernel.CreateJobObjectW(null, null);
    Pointer handle = kernel.OpenProcess(SET_QUOTA_AND_TERMINATE, false, (int) process.pid());
    // The size of JOBOBJECT_EXTENDED_LIMIT_INFORMATION.
    try (Memory limits = new Memory(Native.POINTER_SIZE == 8 ? 144 : 112)) {
      limits.clear();
      limits.setInt(LIMIT_FLAGS_OFFSET, KILL_ON_JOB_CLOSE);
      if (job == null
          || handle == null
          || !kernel.SetInformationJobObject(
              job, EXTENDED_LIMIT_INFORMATION, limits, (int) limits.size())
          || !kernel.AssignProcessToJobObject(job, handle)) {
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
      }
    }
    if (handle != null) {
      kernel.CloseHandle(handle);
    }
    return job == null ? () -> {} : () -> kernel.CloseHandle(job);
  }
}
