package org.isolume.daemon.ddc;

import static java.nio.charset.StandardCharsets.UTF_16LE;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import java.util.Map;

/** What all calls to Windows' libraries share. */
public final class WindowsLibraries {
  private WindowsLibraries() {}

  /** Loads a DLL. Method names are capitalized to find its functions. */
  public static <T extends Library> T load(String name, Class<T> calls) {
    FunctionMapper capital =
        (library, method) ->
            Character.toUpperCase(method.getName().charAt(0)) + method.getName().substring(1);
    return Native.load(name, calls, Map.of(Library.OPTION_FUNCTION_MAPPER, capital));
  }

  /** The text in a buffer of wide characters. */
  public static String text(byte[] wide) {
    return new String(wide, UTF_16LE).replaceFirst("(?s)\0.*", "");
  }
}
