package org.isolume.daemon.screen;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isolume.core.calibration.VideoLut;
import org.isolume.daemon.store.VideoLuts;

/**
 * The monitors of a Wayland desktop, as Xwayland lists them. Only the compositor can load a video
 * LUT, so a table goes to colord as the display's default profile. What is read is that profile's
 * table: whether the compositor has loaded it, only a meter can tell.
 */
final class WaylandVideo implements Video {
  static final String UNWATCHED =
      "Under Wayland the video LUT cannot be read back, so a change since the last test would be missed.";

  /** Each look at colord starts a process, so the daemon's checks share one. */
  private static final Duration KEPT = Duration.ofSeconds(20);

  /** For the compositor to read a new profile. */
  private static final Duration LOADING = Duration.ofSeconds(1);

  private static final Pattern CONNECTOR = Pattern.compile("(?m)^Metadata: +XRANDR_name=(.+)$");
  private static final Pattern PROFILE = Pattern.compile("(?m)^Profile \\d+: +(\\S+)\\n +(/.+)$");
  private static final Pattern OBJECT = Pattern.compile("(?m)^Object Path: +(\\S+)");
  private static final Pattern OWN_FILE = Pattern.compile("isolume\\d+\\.icc");

  private record Profile(String id, Path file) {
    boolean isOwn() {
      return OWN_FILE.matcher(String.valueOf(file.getFileName())).matches();
    }
  }

  /** A display as colord has it, with the default profile first. */
  private record ColordDevice(String path, String connector, List<Profile> profiles) {}

  private final Video xwayland;
  private final HelperProgram colormgr;
  private final Path connectors;
  private List<ColordDevice> devices = List.of();
  private String problem = "";
  private long keptUntil = System.nanoTime();

  /**
   * @param connectors the kernel's list of them, /sys/class/drm
   */
  WaylandVideo(Video xwayland, String colormgr, Path connectors) {
    this.xwayland = xwayland;
    this.connectors = connectors;
    this.colormgr =
        new HelperProgram(List.of(colormgr), "Under Wayland a table needs colord's colormgr");
  }

  static WaylandVideo over(Video xwayland) {
    return new WaylandVideo(xwayland, "colormgr", Path.of("/sys/class/drm"));
  }

  /** Whether the environment says Wayland. That of a service or of sudo may not. */
  static boolean isSession() {
    return System.getenv("WAYLAND_DISPLAY") != null;
  }

  /** Xwayland passes no EDID on, so the kernel's is taken where it has a connector of that name. */
  @Override
  public List<Monitor> monitors() {
    return xwayland.monitors().stream()
        .map(it -> it.edid().isEmpty() ? it.withEdid(kernelEdid(it.connector())) : it)
        .toList();
  }

  @Override
  public synchronized VideoLut read(Monitor monitor) {
    return device(monitor).profiles().stream()
        .findFirst()
        .map(WaylandVideo::table)
        .orElse(VideoLut.IDENTITY);
  }

  /**
   * A profile that has the table already is used again, so the user's own returns after a trial.
   */
  @Override
  public synchronized void write(Monitor monitor, VideoLut table) {
    keptUntil = System.nanoTime();
    ColordDevice device = device(monitor);
    Optional<Profile> present =
        device.profiles().stream().filter(it -> VideoLuts.holds(table(it), table)).findFirst();
    if (present.isPresent() && device.profiles().indexOf(present.get()) == 0) {
      return;
    }
    keptUntil = System.nanoTime();
    String id = present.map(Profile::id).orElseGet(() -> add(device, table));
    colormgr.run(true, "device-make-profile-default", device.path(), id);
    for (Profile earlier : device.profiles()) {
      if (earlier.isOwn() && !earlier.id().equals(id)) {
        delete(earlier.file());
      }
    }
    LockSupport.parkNanos(LOADING.toNanos());
  }

  @Override
  public Optional<String> unwatched() {
    return Optional.of(UNWATCHED);
  }

  @Override
  public void stayAwake() {
    xwayland.stayAwake();
  }

  @Override
  public void close() {
    xwayland.close();
  }

  private String add(ColordDevice device, VideoLut table) {
    String imported =
        colormgr.withFile(
            ".icc",
            file -> {
              // colord names a profile by its checksum, so no two may be the same.
              String name = "Isolume calibration (" + file.getFileName() + ")";
              Files.write(file, TableProfile.write(table, name));
              return colormgr.run(true, "import-profile", file.toString());
            });
    String path =
        first(OBJECT, imported)
            .orElseThrow(() -> new ScreenException("colord did not take the profile."));
    colormgr.run(true, "device-add-profile", device.path(), path);
    return path;
  }

  /** Never guesses: an older Xwayland's names, such as XWAYLAND0, do for one monitor alone. */
  private ColordDevice device(Monitor monitor) {
    if (System.nanoTime() - keptUntil >= 0) {
      lookAtColord();
    }
    if (devices.isEmpty()) {
      throw new ScreenException(
          "Under Wayland a table needs a desktop that uses colord, as GNOME does ("
              + problem
              + "). Or log in to an X11 session.");
    }
    boolean alone = devices.size() == 1 && xwayland.monitors().size() == 1;
    return devices.stream()
        .filter(it -> alone || it.connector().equals(monitor.connector()))
        .findFirst()
        .orElseThrow(
            () ->
                new ScreenException(
                    "Under Wayland, colord does not say which of its displays is "
                        + monitor.connector()
                        + ". Log in to an X11 session, or use Xwayland 23 or later."));
  }

  private void lookAtColord() {
    devices = List.of();
    problem = "colord has no display";
    try {
      String listed = colormgr.run(true, "get-devices-by-kind", "display");
      List<ColordDevice> found = new ArrayList<>();
      for (String block : listed.split("(?m)^(?=Object Path:)", -1)) {
        List<Profile> profiles =
            PROFILE
                .matcher(block)
                .results()
                .map(it -> new Profile(it.group(1), Path.of(it.group(2))))
                .filter(it -> Files.exists(it.file()))
                .toList();
        // The desktop loads no profile for a display whose colour management is switched off.
        if (block.matches("(?s).*\nEnabled: +Yes\n.*")) {
          String connector = first(CONNECTOR, block).orElse("");
          first(OBJECT, block)
              .ifPresent(path -> found.add(new ColordDevice(path, connector, profiles)));
        }
      }
      devices = found;
    } catch (ScreenException e) {
      problem = String.valueOf(e.getMessage());
    }
    keptUntil = System.nanoTime() + KEPT.toNanos();
  }

  /** Empty unless exactly one graphics card has a monitor on such a connector. */
  private ByteString kernelEdid(String connector) {
    List<ByteString> found = new ArrayList<>();
    try (Stream<Path> all = Files.list(connectors)) {
      for (Path each : all.toList()) {
        String name = String.valueOf(each.getFileName()).replaceFirst("^card\\d+-", "");
        if (name.equals(connector) || name.replace("HDMI-A-", "HDMI-").equals(connector)) {
          found.add(ByteString.copyFrom(Files.readAllBytes(each.resolve("edid"))));
        }
      }
    } catch (IOException e) {
      return ByteString.EMPTY;
    }
    found.removeIf(ByteString::isEmpty);
    return found.size() == 1 ? found.get(0) : ByteString.EMPTY;
  }

  private static Optional<String> first(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(found -> found.group(1).strip()).findFirst();
  }

  private static VideoLut table(Profile profile) {
    try {
      return TableProfile.read(Files.readAllBytes(profile.file()));
    } catch (IOException e) {
      throw new ScreenException("The display's profile " + profile.file() + " cannot be read.", e);
    }
  }

  /** The desktop then takes the profile out of colord. */
  private static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw new ScreenException("The earlier profile " + file + " cannot be removed.", e);
    }
  }
}
