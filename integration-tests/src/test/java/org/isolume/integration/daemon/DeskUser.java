package org.isolume.integration.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.ManagedChannel;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.isolume.cli.Cli;
import org.isolume.cli.Isolume;
import org.isolume.core.Text;
import org.isolume.daemon.store.DurableFiles;
import org.isolume.rpc.Channels;
import org.isolume.testing.Eventually;
import org.isolume.testing.Needs;
import org.isolume.testing.Wine;
import org.isolume.testing.Xvfb;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.GetDaemonStatusRequest;
import org.isolume.v1.MeasurementGrpc;
import org.isolume.v1.RunPrompt;
import org.jspecify.annotations.Nullable;

/**
 * A person at a workstation with a window manager and a tray, who clicks and types through the X
 * server. Three environment variables change what is tried:
 *
 * <ul>
 *   <li>{@code ISOLUME_PICTURES} is a folder for a picture of each step;
 *   <li>{@code ISOLUME_DESK_SCALE} is the desktop's scaling in percent, 100 or 200;
 *   <li>{@code ISOLUME_DESK_WINE} is the folder of a Wine computer to run Isolume in.
 * </ul>
 */
final class DeskUser implements AutoCloseable {
  static final boolean ON_WINE = System.getenv("ISOLUME_DESK_WINE") != null;

  private static final int SCALE =
      Integer.parseInt(System.getenv().getOrDefault("ISOLUME_DESK_SCALE", "100")) / 100;
  private static final int WIDTH = 1152 * SCALE;
  private static final int HEIGHT = 800 * SCALE;

  final Xvfb x;
  final Path data;

  private final Path folder;
  private final String story;
  private final List<Process> programs = new ArrayList<>();
  private final @Nullable Wine wine;
  private @Nullable ManagedChannel daemon;
  private int step;

  DeskUser(Path folder, String story, int monitors) throws IOException {
    this.folder = folder;
    this.story = story;
    data = folder.resolve("data");
    x = new Xvfb(folder.resolve("x"), monitors, WIDTH, HEIGHT);
    x.setEdid(0, edid());
    start(x.host(new ProcessBuilder(Needs.program("openbox").toString(), "--sm-disable")));
    start(
        x.host(
            new ProcessBuilder(
                Needs.program("trayer").toString(),
                "--edge",
                "bottom",
                "--align",
                "right",
                "--widthtype",
                "pixel",
                "--width",
                "100",
                "--height",
                String.valueOf(26 * SCALE))));
    wine = ON_WINE ? new Wine(Path.of(System.getenv("ISOLUME_DESK_WINE")), x) : null;
    if (wine != null) {
      wine.setScale(100 * SCALE);
    }
  }

  /** Starts an isolume command with these settings, as the logon or the Start menu would. */
  Process isolume(String command, String... settings) throws IOException {
    List<Object> words =
        new ArrayList<>(List.of(command, "--data", data, "--set", "notices=false"));
    Stream.of(settings).forEach(setting -> words.addAll(List.of("--set", setting)));
    ProcessBuilder program;
    String options =
        "-Djavax.accessibility.assistive_technologies="
            + WindowReader.class.getName()
            + " -D"
            + WindowReader.FILE
            + "=";
    if (wine == null) {
      program = x.host(Cli.process(words.toArray()));
      program.environment().put("GDK_SCALE", String.valueOf(SCALE));
      program.environment().put("XDG_CONFIG_HOME", data.toString());
      program.environment().put("ISOLUME_STATE", data.toString());
      options += folder.resolve("window");
    } else {
      words.addAll(
          0,
          List.of(
              Wine.javaRuntime().resolve("bin/java.exe"),
              "-XX:+UseSerialGC",
              "-XX:TieredStopAtLevel=1",
              "-cp",
              classPathJar(),
              Isolume.class.getName()));
      program = wine.command(words.toArray());
      options += wine.windowsPath(folder.resolve("window"));
    }
    // The daemon passes the first on to the window that its tray icon starts.
    program
        .environment()
        .put(command.equals("desk") ? "JAVA_TOOL_OPTIONS" : "ISOLUME_JAVA_OPTS", options);
    return start(program);
  }

  /** Clicks the red icon of a display that is not fit. */
  void clickTray() {
    Point icon = awaitColor(0xB3261E, HEIGHT - 26 * SCALE);
    picture("tray");
    click(icon);
  }

  /** Clicks the blue button of the patch window. */
  void clickOnPatchWindow() {
    click(awaitColor(0x2F5D8A, HEIGHT * 3 / 4));
  }

  /** Clicks the last "[button]", "<input>" or "- item" of a list that begins so. */
  void click(String what) {
    AtomicReference<Point> before = new AtomicReference<>();
    Eventually.holds(
        () -> {
          Point now =
              lines().stream()
                  .map(line -> line.split(" ", 4))
                  .filter(parts -> parts[2].equals("true") && parts[3].startsWith(what))
                  .map(parts -> new Point(Integer.parseInt(parts[0]), Integer.parseInt(parts[1])))
                  .reduce((earlier, later) -> later)
                  .orElseThrow(() -> new AssertionError(what + " is not among " + lines()));
          pause(Duration.ofMillis(250));
          assertThat(now).as("where it has come to rest").isEqualTo(before.getAndSet(now));
        });
    click(Objects.requireNonNull(before.get()));
  }

  void sees(String... texts) {
    Eventually.holds(() -> assertThat(String.join("\n", lines())).contains(texts));
  }

  /** Waits until a prompt follows the one with this ID; empty once the run has ended. */
  Optional<RunPrompt> promptAfter(int id) {
    AtomicReference<DaemonStatus> seen = new AtomicReference<>();
    Eventually.holds(
        () -> {
          DaemonStatus now = status();
          seen.set(now);
          assertThat(now.getPrompt().getId() > id || (id > 0 && now.getActivity().isEmpty()))
              .as("%s", now)
              .isTrue();
        });
    return Optional.ofNullable(seen.get())
        .filter(DaemonStatus::hasPrompt)
        .map(DaemonStatus::getPrompt);
  }

  DaemonStatus status() {
    if (daemon == null) {
      daemon =
          Channels.open(read(data.resolve("address")), null, read(data.resolve("token")).strip());
    }
    return MeasurementGrpc.newBlockingStub(daemon)
        .getDaemonStatus(GetDaemonStatusRequest.getDefaultInstance());
  }

  /** Saves the screen as it is, if pictures are wanted. */
  void picture(String name) {
    String pictures = System.getenv("ISOLUME_PICTURES");
    if (pictures == null) {
      return;
    }
    pause(Duration.ofMillis(700));
    try {
      Path file =
          Files.createDirectories(Path.of(pictures))
              .resolve(Text.format("%s-%02d-%s.png", story, ++step, name));
      ImageIO.write(x.picture(0), "png", file.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    picture("end");
    if (daemon != null) {
      daemon.shutdownNow();
    }
    if (wine != null) {
      wine.close();
    }
    for (Process program : programs) {
      program.descendants().forEach(ProcessHandle::destroyForcibly);
      program.destroyForcibly().onExit().join();
    }
    x.close();
  }

  private Process start(ProcessBuilder program) throws IOException {
    programs.add(
        0,
        program
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile()))
            .start());
    return programs.get(0);
  }

  private void click(Point place) {
    x.xdotool("mousemove", place.x, place.y, "sleep", 0.1, "click", 1);
  }

  /** The middle of what has a colour, from this row down. */
  private Point awaitColor(int color, int top) {
    Rectangle found = new Rectangle(-1, -1);
    Eventually.holds(
        () -> {
          BufferedImage picture = x.picture(0);
          for (int row = top; row < HEIGHT; row += 2) {
            for (int column = 0; column < WIDTH; column += 2) {
              if ((picture.getRGB(column, row) & 0xFFFFFF) == color) {
                found.add(column, row);
              }
            }
          }
          assertThat(found.width)
              .as("the width of %06X. %s", color, read(folder.resolve("log")))
              .isPositive();
        });
    return new Point((int) found.getCenterX(), (int) found.getCenterY());
  }

  private List<String> lines() {
    return read(folder.resolve("window")).lines().toList();
  }

  /** The tests' class path is too long for the command line of the window's process on Windows. */
  private Path classPathJar() throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest
        .getMainAttributes()
        .put(
            Attributes.Name.CLASS_PATH,
            Stream.of(System.getProperty("java.class.path").split(":"))
                .map(entry -> "file:/Z:" + Path.of(entry).toUri().getRawPath())
                .collect(Collectors.joining(" ")));
    Path jar = Files.createTempFile(folder, "classes", ".jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    return jar;
  }

  /** An EDID with only a maker, a serial number and a model. */
  private static byte[] edid() {
    ByteBuffer block =
        ByteBuffer.allocate(128).put(HexFormat.of().parseHex("00ffffffffffff0015c3822601020304"));
    block.put(111, (byte) 0xFC).put(113, "RX350\n       ".getBytes(UTF_8));
    return block.put(127, (byte) -IntStream.range(0, 127).map(block::get).sum()).array();
  }

  private static String read(Path file) {
    return new String(DurableFiles.read(file).orElse(new byte[0]), UTF_8);
  }

  private static void pause(Duration time) {
    LockSupport.parkNanos(time.toNanos());
  }
}
