package org.isolume.daemon.screen;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.testing.Edids;
import org.isolume.testing.Eventually;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against Xwayland on a headless Weston, and colord on a bus of its own. No table is shown. */
class WaylandVideoTest {
  private static final VideoLut WARM = new VideoLut(List.of(Rgb.BLACK, new Rgb(1, 0.8, 0.6)));
  private static final VideoLut DIM = new VideoLut(List.of(Rgb.BLACK, Rgb.gray(0.7)));

  /**
   * colormgr on the test's bus, with GNOME's part: registering what appears in the user's folder.
   */
  private static final String COLORMGR =
      """
      #!/bin/sh
      export XDG_DATA_HOME="${0%/*}" DBUS_SYSTEM_BUS_ADDRESS="unix:path=${0%/*}/bus"
      if [ "$1" = import-profile ]; then
        file="$XDG_DATA_HOME/icc/${2##*/}"
        (for i in $(seq 300); do [ -s "$file" ] && break; sleep 0.1; done; sleep 0.2
        gdbus call --system -d org.freedesktop.ColorManager -o /org/freedesktop/ColorManager \\
          -m org.freedesktop.ColorManager.CreateProfile "icc-${2##*/}" normal "{'Filename': '$file'}") >/dev/null &
      fi
      exec colormgr "$@"
      """;

  @TempDir Path folder;
  private final Deque<Process> started = new ArrayDeque<>();

  @AfterEach
  void stop() {
    started.forEach(process -> process.destroy());
    started.forEach(process -> process.onExit().join());
  }

  @Test
  void aTableGoesToColordInAProfileAndTheUsersOwnReturnsAfterATrial() throws IOException {
    try (X11Video xwayland = new X11Video(startXwayland())) {
      Monitor monitor = xwayland.monitors().get(0);
      assertThat(xwayland.isXwayland()).isTrue();
      assertThatThrownBy(() -> xwayland.read(monitor)).hasMessageContaining("Wayland");
      assertThatThrownBy(() -> new WaylandVideo(xwayland, folder + "/none", folder).read(monitor))
          .hasMessageContaining("colord");

      Path colormgr = startColord();
      String device = "xrandr-" + UUID.randomUUID();
      run(colormgr, "create-device", device, "normal", "display");
      Path own = Files.write(folder.resolve("own.icc"), TableProfile.write(DIM, "The user's"));
      run(colormgr, "import-profile", own);
      run(colormgr, "device-add-profile", device, "icc-own.icc");
      Files.write(
          Files.createDirectory(folder.resolve("card0-" + monitor.connector())).resolve("edid"),
          Edids.of("RX350", 1, "A"));

      Desktop desktop =
          new Desktop(new WaylandVideo(xwayland, colormgr.toString(), folder), folder);
      String key = desktop.displays().get(0).getKey();
      assertThat(key).startsWith("ENC2682-A@");
      assertThat(desktop.unwatched()).isPresent();
      try (LutTrial trial = new LutTrial(desktop, key, new DisplayFolder(folder, key))) {
        trial.load(WARM);
        assertThat(run(colormgr, "device-get-default-profile", device))
            .containsPattern("Title: +Isolume calibration")
            .containsPattern("Gamma Table: +Yes");
      }
      assertThat(run(colormgr, "device-get-default-profile", device)).contains("own.icc");
      assertThat(folder.resolve("icc").toFile().list()).containsExactly("own.icc");
    }
  }

  @Test
  void argyllFindsTheTableInTheProfile() throws IOException {
    Path profile = Files.write(folder.resolve("warm.icc"), TableProfile.write(WARM, "Warm"));
    assertThat(run(Needs.program("iccdump"), "-v3", "-t", "vcgt", profile))
        .contains("255: 65535", "255: 52428", "255: 39321");
  }

  @Test
  void aDamagedProfileIsNamedAsThat() {
    byte[] whole = TableProfile.write(WARM, "Warm");
    assertThat(VideoLuts.holds(TableProfile.read(whole), WARM)).isTrue();
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 2000; i++) {
      byte[] damaged = whole.clone();
      int at = i % 2 == 0 ? 128 + random.nextInt(200) : whole.length - 1556 + random.nextInt(18);
      damaged[at] = (byte) random.nextInt();
      try {
        TableProfile.read(damaged);
      } catch (ScreenException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(100, 1900);
  }

  private String startXwayland() throws IOException {
    start(
        Needs.program("weston"),
        "--backend=headless-backend.so",
        "--socket=wayland",
        "--no-config");
    Eventually.holds(() -> assertThat(folder.resolve("wayland")).exists());
    return ":"
        + start(Needs.program("Xwayland"), "-displayfd", 1, "-nolisten", "tcp", "-noreset")
            .inputReader(UTF_8)
            .readLine();
  }

  private Path startColord() throws IOException {
    Needs.program("gdbus");
    start(Needs.program("dbus-daemon"), "--session", "--address=unix:path=" + folder + "/bus");
    Eventually.holds(() -> assertThat(folder.resolve("bus")).exists());
    start(Needs.program("/usr/libexec/colord"));
    Path colormgr = Files.writeString(folder.resolve("colormgr"), COLORMGR);
    assertThat(colormgr.toFile().setExecutable(true)).isTrue();
    Eventually.holds(() -> run(colormgr, "get-devices"));
    return colormgr;
  }

  private Process start(Object... words) throws IOException {
    ProcessBuilder program =
        new ProcessBuilder(List.of(words).stream().map(String::valueOf).toList());
    program.environment().put("XDG_RUNTIME_DIR", folder.toString());
    program.environment().put("WAYLAND_DISPLAY", "wayland");
    program.environment().put("DBUS_SYSTEM_BUS_ADDRESS", "unix:path=" + folder + "/bus");
    started.push(program.redirectError(ProcessBuilder.Redirect.DISCARD).start());
    return started.element();
  }

  private static String run(Object... command) {
    Programs.Result result = Programs.run(command);
    assertThat(result.status()).as(result.out() + result.err()).isZero();
    return result.out();
  }
}
