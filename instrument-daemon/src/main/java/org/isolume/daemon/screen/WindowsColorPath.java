package org.isolume.daemon.screen;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import com.sun.jna.WString;
import com.sun.jna.ptr.PointerByReference;
import com.sun.jna.win32.StdCallLibrary;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.isolume.daemon.ddc.WindowsLibraries;
import org.jspecify.annotations.Nullable;

/**
 * Finds what Windows puts between a video LUT and the monitor. Under any of it, a ramp that reads
 * back proves nothing. Offsets are those of wingdi.h.
 */
final class WindowsColorPath {
  private static final int ACTIVE_PATHS = 2;
  private static final int PATH_SIZE = 72;
  private static final int MODE_SIZE = 64;
  private static final int SOURCE_AT = 0;
  private static final int TARGET_AT = 20;
  private static final int HEADER = 20;
  private static final int SOURCE_NAME = 1;
  private static final int ADVANCED_COLOR = 9;

  /** From Windows 11 24H2. */
  private static final int ADVANCED_COLOR_2 = 15;

  private static final int ENABLED = 2;
  private static final int WIDE_COLOR_ENFORCED = 4;
  private static final int MODE_WIDE_COLOR = 1;
  private static final int INSUFFICIENT_BUFFER = 122;
  private static final int ICC = 0;
  private static final int STANDARD_COLOR_MODE = 7;
  private static final int TAG_TABLE_AT = 128;
  private static final int MAX_TAGS = 200;

  private static final String HDR =
      "HDR is on, so Windows does not apply a video LUT as it stands. Switch off Use HDR in the display's settings.";
  private static final String MANAGED =
      "Windows' automatic colour management is on, and converts what programs draw. Switch off 'Automatically manage colour for apps' in the display's settings.";

  /** From user32.dll. Each returns a Windows error code. */
  interface DisplayConfig extends StdCallLibrary {
    int getDisplayConfigBufferSizes(int flags, int[] paths, int[] modes);

    int queryDisplayConfig(
        int flags,
        int[] pathCount,
        Pointer paths,
        int[] modeCount,
        Pointer modes,
        @Nullable Pointer topology);

    int displayConfigGetDeviceInfo(Pointer packet);
  }

  /** From mscms.dll. An adapter's LUID is passed by value, as its eight bytes. */
  interface ColorProfiles extends StdCallLibrary {
    int colorProfileGetDisplayUserScope(long adapter, int source, int[] scope);

    int colorProfileGetDisplayDefault(
        int scope, long adapter, int source, int type, int subtype, PointerByReference name);

    boolean getColorDirectoryW(@Nullable WString machine, byte[] folder, int[] size);
  }

  private final DisplayConfig config;
  private final ColorProfiles profiles;
  private final Consumer<Pointer> localFree;

  WindowsColorPath(DisplayConfig config, ColorProfiles profiles, Consumer<Pointer> localFree) {
    this.config = config;
    this.profiles = profiles;
    this.localFree = localFree;
  }

  static WindowsColorPath open() {
    return new WindowsColorPath(
        WindowsLibraries.load("user32", DisplayConfig.class),
        WindowsLibraries.load("mscms", ColorProfiles.class),
        com.sun.jna.platform.win32.Kernel32.INSTANCE::LocalFree);
  }

  /**
   * @param device such as {@code \\.\DISPLAY1}
   * @param context the monitor's profile by GDI, which is all that an older Windows tells
   */
  Optional<String> bypass(String device, Supplier<Optional<Path>> context) {
    for (ByteBuffer path : paths()) {
      byte[] name =
          ask(SOURCE_NAME, 64, path, SOURCE_AT).map(ByteBuffer::array).orElse(new byte[0]);
      if (WindowsLibraries.text(name).equals(device)) {
        Optional<String> found =
            advancedColor(path).or(() -> profile(path, context).flatMap(WindowsColorPath::mhc2));
        if (found.isPresent()) {
          return found;
        }
      }
    }
    return Optional.empty();
  }

  private List<ByteBuffer> paths() {
    int error = INSUFFICIENT_BUFFER;
    // The sizes are out of date if a monitor comes between the two calls.
    for (int i = 0; i < 3 && error == INSUFFICIENT_BUFFER; i++) {
      int[] pathCount = {0};
      int[] modeCount = {0};
      error = config.getDisplayConfigBufferSizes(ACTIVE_PATHS, pathCount, modeCount);
      if (error == 0) {
        try (Memory paths = new Memory(PATH_SIZE * (pathCount[0] + 1L));
            Memory modes = new Memory(MODE_SIZE * (modeCount[0] + 1L))) {
          error = config.queryDisplayConfig(ACTIVE_PATHS, pathCount, paths, modeCount, modes, null);
          if (error == 0) {
            return IntStream.range(0, pathCount[0])
                .mapToObj(at -> copy(paths, at * PATH_SIZE, PATH_SIZE))
                .toList();
          }
        }
      }
    }
    throw new ScreenException(
        "Windows does not say whether HDR is on (error "
            + error
            + "), as in a locked or remote session.");
  }

  /** A Windows that knows neither question has no HDR. */
  private Optional<String> advancedColor(ByteBuffer path) {
    Optional<ByteBuffer> newer = ask(ADVANCED_COLOR_2, 16, path, TARGET_AT);
    if (newer.isPresent()) {
      int mode = newer.orElseThrow().getInt(12);
      return mode == 0 ? Optional.empty() : Optional.of(mode == MODE_WIDE_COLOR ? MANAGED : HDR);
    }
    return ask(ADVANCED_COLOR, 12, path, TARGET_AT)
        .map(info -> info.getInt(0))
        .filter(flags -> (flags & ENABLED) != 0)
        .map(flags -> (flags & WIDE_COLOR_ENFORCED) != 0 ? MANAGED : HDR);
  }

  /** Returns what follows the header of the answer about a path's source or target. */
  private Optional<ByteBuffer> ask(int type, int size, ByteBuffer path, int end) {
    try (Memory packet = new Memory((long) HEADER + size)) {
      packet.clear();
      packet.setInt(0, type);
      packet.setInt(4, HEADER + size);
      packet.setLong(8, path.getLong(end));
      packet.setInt(16, path.getInt(end + 8));
      return config.displayConfigGetDeviceInfo(packet) == 0
          ? Optional.of(copy(packet, HEADER, size))
          : Optional.empty();
    }
  }

  private Optional<Path> profile(ByteBuffer path, Supplier<Optional<Path>> context) {
    long adapter = path.getLong(SOURCE_AT);
    int source = path.getInt(SOURCE_AT + 8);
    int[] scope = {0};
    PointerByReference name = new PointerByReference();
    byte[] folder = new byte[2048];
    try {
      if (profiles.colorProfileGetDisplayUserScope(adapter, source, scope) != 0
          || !profiles.getColorDirectoryW(null, folder, new int[] {folder.length})
          || profiles.colorProfileGetDisplayDefault(
                  scope[0], adapter, source, ICC, STANDARD_COLOR_MODE, name)
              != 0
          || name.getValue() == null) {
        return context.get();
      }
    } catch (UnsatisfiedLinkError e) {
      // Windows 10 loads MHC2 tags from build 19041, and has these functions only from 20348.
      return context.get();
    }
    try {
      int length = 0;
      while (name.getValue().getShort(length) != 0) {
        length += 2;
      }
      return Optional.of(
          Path.of(WindowsLibraries.text(folder))
              .resolve(WindowsLibraries.text(name.getValue().getByteArray(0, length))));
    } finally {
      localFree.accept(name.getValue());
    }
  }

  private static Optional<String> mhc2(Path profile) {
    byte[] start;
    try (InputStream file = Files.newInputStream(profile)) {
      start = file.readNBytes(TAG_TABLE_AT + 4 + 12 * MAX_TAGS);
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw new ScreenException(
          "The display's profile "
              + profile
              + " cannot be read, so what Windows loads from it is unknown.",
          e);
    }
    long tags = start.length < TAG_TABLE_AT + 4 ? 0 : ByteBuffer.wrap(start).getInt(TAG_TABLE_AT);
    for (int at = TAG_TABLE_AT + 4; tags > 0 && at + 4 <= start.length; at += 12, tags--) {
      if (new String(start, at, 4, ISO_8859_1).equals("MHC2")) {
        return Optional.of(
            "The display's profile "
                + profile.getFileName()
                + " has an MHC2 tag, which Windows combines with the video LUT. Choose another profile in Colour Management.");
      }
    }
    return Optional.empty();
  }

  private static ByteBuffer copy(Pointer from, int at, int size) {
    return ByteBuffer.wrap(from.getByteArray(at, size)).order(ByteOrder.LITTLE_ENDIAN);
  }
}
