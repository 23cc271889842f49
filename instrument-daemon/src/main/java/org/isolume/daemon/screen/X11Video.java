package org.isolume.daemon.screen;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.store.VideoLuts;
import org.jspecify.annotations.Nullable;

/**
 * Monitors and video LUTs through X11's RandR 1.3 and 1.5. Offsets are those of its wire protocol.
 */
final class X11Video implements Video {
  private static final int REPLY_HEADER = 32;
  private static final byte Z_PIXMAP = 2;
  private static final byte NO = 0;
  private static final int EDID_WORDS = 128;
  private static final int DPMS_INFO = 7;
  private static final int SAVER_INFO = 1;

  /** The outputs of Xvnc and xrdp, which accept a table and show it nowhere. */
  private static final Pattern REMOTE = Pattern.compile("VNC-\\d+|rdp\\d+");

  private final Xcb xcb;
  private final @Nullable String display;
  private @Nullable Pointer connection;
  private boolean listsMonitors;

  /** For each monitor's handle, the last table that all its tiles held. */
  private final Map<String, VideoLut> commonTables = new HashMap<>();

  /**
   * @param display null for the one that DISPLAY names
   * @throws UnsatisfiedLinkError without libxcb-randr
   */
  X11Video(@Nullable String display) {
    this.display = display;
    xcb = Xcb.load();
  }

  @Override
  public synchronized List<Monitor> monitors() {
    List<Monitor> monitors = new ArrayList<>();
    Map<Monitor, Integer> outputs = new HashMap<>();
    List<X11Root> roots = roots();
    for (int screen = 0; screen < roots.size(); screen++) {
      int root = roots.get(screen).window();
      int primary = reply(xcb.randrGetOutputPrimary(connection(), root)).getInt(8);
      ByteBuffer resources = reply(xcb.randrGetScreenResourcesCurrent(connection(), root));
      for (int i = 0; i < resources.getShort(18); i++) {
        int output = resources.getInt(REPLY_HEADER + 4 * (resources.getShort(16) + i));
        Optional<Monitor> found = monitor(output, resources.getInt(12), screen);
        if (found.isPresent()) {
          monitors.add(output == primary && screen == 0 ? 0 : monitors.size(), found.get());
          outputs.put(found.get(), output);
        }
      }
    }
    return X11Tiles.join(
        monitors,
        (one, other) -> {
          List<Integer> pair =
              List.of(outputs.getOrDefault(one, 0), outputs.getOrDefault(other, 0));
          return one.screen() == other.screen()
              && (areTiles(pair)
                  || (one.hasSerialNumberOf(other) && areJoined(pair, one.screen())));
        });
  }

  /** Of tiles that differ, it gives the one that has changed. */
  @Override
  public synchronized VideoLut read(Monitor monitor) {
    if (REMOTE.matcher(monitor.connector()).matches()) {
      throw new ScreenException(ScreenException.REMOTE);
    }
    if (monitor.connector().startsWith("XWAYLAND") || hasExtension(connection(), "XWAYLAND")) {
      throw new ScreenException(WaylandVideo.UNWATCHED);
    }
    List<VideoLut> tiles = X11Tiles.crtcs(monitor).stream().map(it -> gamma(monitor, it)).toList();
    if (tiles.size() == 1) {
      return tiles.get(0);
    }
    if (tiles.stream().allMatch(tile -> VideoLuts.holds(tile, tiles.get(0)))) {
      commonTables.put(monitor.handle(), tiles.get(0));
    }
    VideoLut common = commonTables.getOrDefault(monitor.handle(), VideoLut.IDENTITY);
    return tiles.stream()
        .filter(tile -> !VideoLuts.holds(tile, common))
        .findFirst()
        .orElse(tiles.get(0));
  }

  @Override
  public synchronized void write(Monitor monitor, VideoLut table) {
    for (int crtc : X11Tiles.crtcs(monitor)) {
      int size = gamma(monitor, crtc).entries().size();
      short[] ramps = VideoLuts.toRamps(table, size);
      finish(
          xcb.randrSetCrtcGammaChecked(
              connection(),
              crtc,
              (short) size,
              Arrays.copyOfRange(ramps, 0, size),
              Arrays.copyOfRange(ramps, size, 2 * size),
              Arrays.copyOfRange(ramps, 2 * size, 3 * size)));
    }
    commonTables.put(monitor.handle(), table);
  }

  @Override
  public synchronized boolean isAsleep() {
    return ask("DPMS", DPMS_INFO)
        .filter(info -> info.get(10) != 0 && info.getShort(8) != 0)
        .isPresent();
  }

  @Override
  public synchronized boolean isLocked() {
    return ask("MIT-SCREEN-SAVER", SAVER_INFO, roots().get(0).window())
        .filter(info -> info.get(1) == 1)
        .isPresent();
  }

  /**
   * Before version 23, Xwayland has no extension of its own and shows only in its outputs' names.
   */
  synchronized boolean isXwayland() {
    return hasExtension(connection(), "XWAYLAND")
        || monitors().stream().anyMatch(monitor -> monitor.connector().startsWith("XWAYLAND"));
  }

  @Override
  public synchronized void stayAwake() {
    finish(xcb.forceScreenSaverChecked(connection(), NO));
  }

  @Override
  public synchronized Optional<Rgb> pixel(Monitor monitor, int x, int y) {
    X11Root root = roots().get(monitor.screen());
    if (root.depth() != 24 && root.depth() != 30) {
      return Optional.empty();
    }
    short one = 1;
    ByteBuffer image =
        reply(
            xcb.getImage(
                connection(),
                Z_PIXMAP,
                root.window(),
                (short) (monitor.x() + x),
                (short) (monitor.y() + y),
                one,
                one,
                -1));
    return Optional.of(root.decode(image.getInt(REPLY_HEADER)));
  }

  @Override
  public synchronized int bits(Monitor monitor) {
    return roots().get(monitor.screen()).depth() / 3;
  }

  @Override
  public synchronized Optional<DeepPatch> deepPatch(Monitor monitor) {
    return bits(monitor) == DeepPatch.BITS
        ? Optional.of(new X11Patch(xcb, display, roots().get(monitor.screen()), monitor))
        : Optional.empty();
  }

  @Override
  public synchronized void close() {
    if (connection != null) {
      xcb.disconnect(connection);
      connection = null;
    }
  }

  /** Whether Xorg says that its virtual terminal is the one that is shown. */
  synchronized boolean hasVirtualTerminal() {
    String name = "XFree86_has_VT";
    int atom = reply(xcb.internAtom(connection(), NO, (short) name.length(), name)).getInt(8);
    ByteBuffer property =
        reply(xcb.getProperty(connection(), NO, roots().get(0).window(), atom, 0, 0, 1));
    return property.getInt(16) > 0 && property.getInt(REPLY_HEADER) != 0;
  }

  /** Empty for an output with nothing on it. */
  private Optional<Monitor> monitor(int output, int configTime, int screen) {
    ByteBuffer info = reply(xcb.randrGetOutputInfo(connection(), output, configTime));
    int crtc = info.getInt(12);
    boolean disconnected = info.get(24) == 1;
    if (crtc == 0 || disconnected) {
      return Optional.empty();
    }
    int nameAt = 36 + 4 * (info.getShort(26) + info.getShort(28) + info.getShort(32));
    String name = UTF_8.decode(info.slice(nameAt, info.getShort(34))).toString();
    ByteBuffer place = reply(xcb.randrGetCrtcInfo(connection(), crtc, configTime));
    return Optional.of(
        new Monitor(
            screen == 0 ? name : name + "." + screen,
            edid(output),
            place.getShort(12),
            place.getShort(14),
            place.getShort(16),
            place.getShort(18),
            String.valueOf(crtc),
            screen));
  }

  private VideoLut gamma(Monitor monitor, int crtc) {
    ByteBuffer gamma = reply(xcb.randrGetCrtcGamma(connection(), crtc));
    short[] ramps = new short[3 * (gamma.getShort(8) & 0xFFFF)];
    if (ramps.length < 6) {
      throw new ScreenException("The X server has no video LUT for " + monitor.connector() + ".");
    }
    gamma.position(REPLY_HEADER).asShortBuffer().get(ramps);
    return VideoLuts.ofRamps(ramps);
  }

  private ByteString edid(int output) {
    ByteBuffer property = property(output, "EDID");
    return ByteString.copyFrom(property.slice(REPLY_HEADER, property.getInt(16)));
  }

  /** The first number of an output's TILE property names the monitor that it is a tile of. */
  private boolean areTiles(List<Integer> pair) {
    List<Integer> groups =
        pair.stream()
            .map(output -> property(output, "TILE"))
            .filter(tile -> tile.getInt(16) > 0)
            .map(tile -> tile.getInt(REPLY_HEADER))
            .toList();
    return groups.size() == 2 && groups.get(0).equals(groups.get(1));
  }

  /** Whether the outputs are in one RandR monitor, as after xrandr --setmonitor. */
  private boolean areJoined(List<Integer> pair, int screen) {
    if (!listsMonitors) {
      return false;
    }
    ByteBuffer list = reply(xcb.randrGetMonitors(connection(), roots().get(screen).window(), NO));
    for (int at = REPLY_HEADER; at < list.limit(); at += 24 + 4 * list.getShort(at + 6)) {
      int first = at + 24;
      if (IntStream.range(0, list.getShort(at + 6))
          .mapToObj(i -> list.getInt(first + 4 * i))
          .toList()
          .containsAll(pair)) {
        return true;
      }
    }
    return false;
  }

  private ByteBuffer property(int output, String name) {
    int atom = reply(xcb.internAtom(connection(), NO, (short) name.length(), name)).getInt(8);
    return reply(xcb.randrGetOutputProperty(connection(), output, atom, 0, 0, EDID_WORDS, NO, NO));
  }

  /** Sends a request of an extension whose own library may not be installed. Empty without it. */
  private Optional<ByteBuffer> ask(String extension, int minorOpcode, int... words) {
    ByteBuffer known =
        reply(xcb.queryExtension(connection(), (short) extension.length(), extension));
    if (known.get(8) == 0) {
      return Optional.empty();
    }
    int word = Native.POINTER_SIZE;
    try (Memory request = new Memory(4 + 4L * words.length);
        Memory pieces = new Memory(3L * 2 * word);
        Memory description = new Memory(3L * word)) {
      request.clear();
      request.setByte(1, (byte) minorOpcode);
      for (int i = 0; i < words.length; i++) {
        request.setInt(4 + 4L * i, words[i]);
      }
      // An iovec, and an xcb_protocol_request_t with one piece, no extension and the major opcode.
      pieces.setPointer(4L * word, request);
      pieces.setNativeLong(5L * word, new NativeLong(request.size()));
      description.clear();
      description.setNativeLong(0, new NativeLong(1));
      description.setByte(2L * word, known.get(9));
      return Optional.of(
          reply(xcb.sendRequest(connection(), 1, pieces.share(4L * word), description)));
    }
  }

  private List<X11Root> roots() {
    return X11Root.all(xcb.getSetup(connection()));
  }

  /** Connects again after the server has gone and come back. */
  private Pointer connection() {
    if (connection != null && xcb.connectionHasError(connection) == 0) {
      return connection;
    }
    close();
    Pointer fresh = xcb.connect(display, null);
    connection = fresh;
    if (xcb.connectionHasError(fresh) != 0) {
      throw new ScreenException("There is no desktop: no X server answers at DISPLAY.");
    }
    if (!hasExtension(fresh, "RANDR")) {
      close();
      throw new ScreenException("The X server has no RandR extension.");
    }
    listsMonitors = reply(xcb.randrQueryVersion(fresh, 1, 5)).getInt(12) >= 5;
    return fresh;
  }

  private boolean hasExtension(Pointer open, String name) {
    return reply(xcb.queryExtension(open, (short) name.length(), name)).get(8) != 0;
  }

  private ByteBuffer reply(int request) {
    Pointer reply = xcb.waitForReply(Objects.requireNonNull(connection), request, null);
    if (reply == null) {
      throw refused();
    }
    byte[] bytes = reply.getByteArray(0, REPLY_HEADER + 4 * reply.getInt(4));
    Native.free(Pointer.nativeValue(reply));
    return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
  }

  private void finish(int request) {
    Pointer error = xcb.requestCheck(Objects.requireNonNull(connection), request);
    if (error != null) {
      Native.free(Pointer.nativeValue(error));
      throw refused();
    }
  }

  private static ScreenException refused() {
    return new ScreenException("The X server has gone, or its monitors have just changed.");
  }
}
