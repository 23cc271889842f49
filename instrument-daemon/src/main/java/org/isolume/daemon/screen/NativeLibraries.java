package org.isolume.daemon.screen;

import com.fazecast.jSerialComm.SerialPort;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.util.Optional;

/** Says why one of the libraries that Isolume brings along cannot be loaded. */
public final class NativeLibraries {
  private NativeLibraries() {}

  /** Loads those for monitors and serial ports, and is empty if that works. */
  public static Optional<String> problem() {
    String library = "jnidispatch";
    try {
      Native.getNativeSize(int.class);
      library = "jSerialComm";
      SerialPort.getVersion();
      return Optional.empty();
    } catch (LinkageError e) {
      return Optional.of(blocked(System.mapLibraryName(library), e));
    }
  }

  static String blocked(String library, LinkageError cause) {
    String advice =
        Platform.isWindows()
            ? "AppLocker or another application control may block it. Install Isolume under Program Files, or have its folder 'native' allowed."
            : "The temporary folder may be mounted noexec. Name another, as with ISOLUME_JAVA_OPTS=-Djava.io.tmpdir=FOLDER.";
    String said = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    return "The library " + library + " cannot be loaded (" + said + "). " + advice;
  }
}
