package org.isolume.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A throw-away Xorg with the dummy driver, whose outputs DUMMY0 to DUMMY15 each have a video LUT.
 * Monitors can be plugged into them, and the tables are read by xrandr.
 */
public final class DummyXorg implements AutoCloseable {
  private static final long INTEGER_ATOM = 19;
  private static final String CONFIGURATION =
      """
      Section "ServerFlags"
        Option "AutoAddDevices" "false"
        Option "AutoAddGPU" "false"
      EndSection
      Section "Device"
        Identifier "card"
        Driver "dummy"
        VideoRam 64000
      EndSection
      Section "Screen"
        Identifier "screen"
        Device "card"
        DefaultDepth 24
      EndSection
      """;

  private final Path folder;
  private final Process server;
  private final String display;
  private final NativeLibrary xlib;
  private final Pointer connection;

  public DummyXorg(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    Path configuration = Files.writeString(folder.resolve("xorg.conf"), CONFIGURATION);
    List<String> command = new ArrayList<>(List.of(Needs.program("/usr/lib/xorg/Xorg").toString()));
    command.addAll(List.of("-displayfd 1 -nolisten tcp -noreset -novtswitch -sharevts".split(" ")));
    command.addAll(List.of("-config", configuration.toString(), "-logfile", folder + "/log"));
    server = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    String number = server.inputReader(UTF_8).readLine();
    assertThat(number).as("Xorg's display; see %s/log", folder).isNotNull();
    display = ":" + number;
    xlib = NativeLibrary.getInstance("libXrandr.so.2");
    connection = xlib.getFunction("XOpenDisplay").invokePointer(new Object[] {display});
  }

  public String display() {
    return display;
  }

  /** Makes a program open its windows here. */
  public ProcessBuilder host(ProcessBuilder program) {
    program.environment().put("DISPLAY", display);
    program.environment().remove("WAYLAND_DISPLAY");
    // No test may reach a real monitor of the machine that it runs on.
    program.environment().put("ISOLUME_DDCUTIL", folder.resolve("ddcutil").toString());
    return program;
  }

  /** Plugs a monitor of 800 by 600 pixels in, right of those on the outputs before it. */
  public void plug(int output, byte[] edid) {
    setProperty(output, "EDID", 8, edid, edid.length);
    run("xrandr", "--addmode", "DUMMY" + output, "800x600");
    run("xrandr", "--output", "DUMMY" + output, "--mode", "800x600", "--pos", 800 * output + "x0");
    // The driver counts an output as connected from the next time that it is probed.
    run("xrandr", "--query");
  }

  public void unplug(int output) {
    run("xrandr", "--output", "DUMMY" + output, "--off");
  }

  /** Marks an output as one of two tiles side by side, as the kernel's driver does. */
  public void setTile(int output, int group, int column) {
    setProperty(output, "TILE", 32, new long[] {group, 1, 2, 1, column, 0, 800, 600}, 8);
  }

  /** The top of an output's video LUT, from 0 to 1. */
  public double white(int output) {
    Matcher found =
        Pattern.compile("(?sm)^DUMMY" + output + " .*?Brightness: (\\S+)")
            .matcher(run("xrandr", "--verbose", "--current"));
    assertThat(found.find()).isTrue();
    return Double.parseDouble(found.group(1));
  }

  /** Runs an X client, such as xrandr or xset, and returns what it prints. */
  public String run(String program, Object... words) {
    List<String> command = new ArrayList<>(List.of(Needs.program(program).toString()));
    Arrays.stream(words).map(String::valueOf).forEach(command::add);
    Programs.Result result = Programs.run(host(new ProcessBuilder(command)));
    assertThat(result.status()).as(result.err()).isZero();
    return result.out();
  }

  @Override
  public void close() {
    xlib.getFunction("XCloseDisplay").invokeVoid(new Object[] {connection});
    server.destroy();
    server.onExit().join();
  }

  /** In a 64-bit XRRScreenResources, the outputs are at 40. */
  private void setProperty(int output, String name, int bits, Object values, int count) {
    long root = xlib.getFunction("XDefaultRootWindow").invokeLong(new Object[] {connection});
    Pointer resources =
        xlib.getFunction("XRRGetScreenResourcesCurrent")
            .invokePointer(new Object[] {connection, root});
    long id = resources.getPointer(40).getLong(8L * output);
    xlib.getFunction("XRRFreeScreenResources").invokeVoid(new Object[] {resources});
    long atom = xlib.getFunction("XInternAtom").invokeLong(new Object[] {connection, name, 0});
    xlib.getFunction("XRRChangeOutputProperty")
        .invokeVoid(new Object[] {connection, id, atom, INTEGER_ATOM, bits, 0, values, count});
    xlib.getFunction("XSync").invokeVoid(new Object[] {connection, 0});
  }
}
