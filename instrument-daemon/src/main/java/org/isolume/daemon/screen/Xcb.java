package org.isolume.daemon.screen;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The calls to libxcb and its RandR extension. Unlike Xlib it has no global error handler to share
 * with AWT, and it does not end the process when the server goes. A request returns its sequence
 * number, and a reply is the protocol's own bytes.
 */
interface Xcb extends Library {
  Pointer connect(@Nullable String display, @Nullable Pointer screen);

  void disconnect(Pointer connection);

  int connectionHasError(Pointer connection);

  Pointer getSetup(Pointer connection);

  @Nullable Pointer waitForReply(Pointer connection, int request, @Nullable Pointer error);

  @Nullable Pointer requestCheck(Pointer connection, int request);

  int queryExtension(Pointer connection, short length, String name);

  int internAtom(Pointer connection, byte onlyIfExists, short length, String name);

  int getProperty(
      Pointer connection, byte delete, int window, int property, int type, int offset, int words);

  /** Sends any request. The two pieces before the given one are the library's to use. */
  int sendRequest(Pointer connection, int flags, Pointer pieces, Pointer description);

  int forceScreenSaverChecked(Pointer connection, byte mode);

  int getImage(
      Pointer connection,
      byte format,
      int drawable,
      short x,
      short y,
      short width,
      short height,
      int planes);

  int generateId(Pointer connection);

  @Nullable Pointer pollForEvent(Pointer connection);

  int createWindowChecked(
      Pointer connection,
      byte depth,
      int window,
      int parent,
      short x,
      short y,
      short width,
      short height,
      short border,
      short windowClass,
      int visual,
      int mask,
      int[] values);

  int changeWindowAttributesChecked(Pointer connection, int window, int mask, int[] values);

  int configureWindowChecked(Pointer connection, int window, short mask, int[] values);

  int mapWindowChecked(Pointer connection, int window);

  int clearAreaChecked(
      Pointer connection, byte exposures, int window, short x, short y, short width, short height);

  int openFontChecked(Pointer connection, int font, short length, String name);

  int createGlyphCursorChecked(
      Pointer connection,
      int cursor,
      int sourceFont,
      int maskFont,
      short source,
      short mask,
      short foreRed,
      short foreGreen,
      short foreBlue,
      short backRed,
      short backGreen,
      short backBlue);

  int randrQueryVersion(Pointer connection, int major, int minor);

  int randrGetScreenResourcesCurrent(Pointer connection, int root);

  int randrGetMonitors(Pointer connection, int root, byte activeOnly);

  int randrGetOutputPrimary(Pointer connection, int root);

  int randrGetOutputInfo(Pointer connection, int output, int configTime);

  int randrGetOutputProperty(
      Pointer connection,
      int output,
      int property,
      int type,
      int offset,
      int words,
      byte delete,
      byte pending);

  int randrGetCrtcInfo(Pointer connection, int crtc, int configTime);

  int randrGetCrtcGamma(Pointer connection, int crtc);

  int randrSetCrtcGammaChecked(
      Pointer connection, int crtc, short size, short[] red, short[] green, short[] blue);

  /** libxcb's own functions are found through the extension's library, which depends on it. */
  static Xcb load() {
    FunctionMapper snakeCase =
        (library, method) ->
            "xcb_" + method.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
    return Native.load("libxcb-randr.so.0", Xcb.class, Map.of(OPTION_FUNCTION_MAPPER, snakeCase));
  }
}
