package org.isolume.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A throw-away X server, and a view of what its monitors would show. It reads the frame buffer from
 * a file and the video LUT through Xlib, so it shares no code with what it tests.
 */
public final class Xvfb implements AutoCloseable {
  private static final int INTEGER_ATOM = 19;

  private final Process server;
  private final Path folder;
  private final int width;
  private final int height;
  private final String display;
  private final Pointer connection;

  /** JNA unloads a library that nothing refers to, even with a connection open. */
  private final NativeLibrary library;

  /** Starts a server with this many monitors, whose video LUTs are linear. */
  public Xvfb(Path folder, int monitors, int width, int height) throws IOException {
    this(folder, monitors, width, height, 24);
  }

  /** With a depth of 24 or 30 bits. */
  public Xvfb(Path folder, int monitors, int width, int height, int depth) throws IOException {
    this.folder = Files.createDirectories(folder);
    this.width = width;
    this.height = height;
    List<String> command =
        new ArrayList<>(List.of(Needs.program("Xvfb").toString(), "-displayfd", "1"));
    command.addAll(List.of("-nolisten", "tcp", "-noreset", "-fbdir", folder.toString()));
    for (int screen = 0; screen < monitors; screen++) {
      command.addAll(
          List.of("-screen", String.valueOf(screen), width + "x" + height + "x" + depth));
    }
    library = NativeLibrary.getInstance("libXrandr.so.2");
    server = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    display = ":" + server.inputReader(UTF_8).readLine();
    connection = xlib("XOpenDisplay").invokePointer(new Object[] {display});
    for (int screen = 0; screen < monitors; screen++) {
      setGamma(screen, 1);
    }
    xdotool("mousemove", width - 1, height / 3);
  }

  /** The value for DISPLAY. */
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

  /** Types or moves the pointer. */
  public void xdotool(Object... words) {
    List<String> command = new ArrayList<>(List.of(Needs.program("xdotool").toString()));
    Arrays.stream(words).map(String::valueOf).forEach(command::add);
    Programs.run(host(new ProcessBuilder(command)));
  }

  /** The frame buffer, with the pointer in it. It is an XWD file that ends with the pixels. */
  public BufferedImage picture(int screen) {
    try {
      ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("Xvfb_screen" + screen)));
      int[] pixels = new int[width * height];
      file.position(file.limit() - 4 * pixels.length)
          .order(ByteOrder.LITTLE_ENDIAN)
          .asIntBuffer()
          .get(pixels);
      BufferedImage picture = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
      picture.setRGB(0, 0, width, height, pixels, 0, width);
      return picture;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The three 10-bit levels of a pixel, on a server with a depth of 30. */
  public int[] deepPixel(int screen, int x, int y) {
    int pixel = word(screen, x, y);
    return new int[] {(pixel >> 20) & 1023, (pixel >> 10) & 1023, pixel & 1023};
  }

  private int word(int screen, int x, int y) {
    try (RandomAccessFile file =
        new RandomAccessFile(folder.resolve("Xvfb_screen" + screen).toFile(), "r")) {
      file.seek(file.length() - 4L * (width * (height - y) - x));
      return Integer.reverseBytes(file.readInt());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The 8-bit levels that the cable carries for the middle pixel: it has passed the video LUT. */
  public int[] driveInMiddle(int screen) {
    int pixel = word(screen, width / 2, height / 2);
    int[][] lut = videoLut(screen);
    return IntStream.range(0, 3)
        .map(channel -> lut[channel][(pixel >> (16 - 8 * channel)) & 255])
        .toArray();
  }

  /** Red, green and blue, each as 256 levels of 8 bits. */
  public synchronized int[][] videoLut(int screen) {
    Pointer gamma = gamma(screen);
    int[][] lut = new int[3][256];
    for (int channel = 0; channel < 3; channel++) {
      for (int input = 0; input < 256; input++) {
        lut[channel][input] =
            (int) Math.round((ramp(gamma, channel).getShort(2L * input) & 0xFFFF) / 257.0);
      }
    }
    xlib("XRRFreeGamma").invokeVoid(new Object[] {gamma});
    return lut;
  }

  /** Overwrites a video LUT, as a driver or a night light would. */
  public synchronized void setGamma(int screen, double exponent) {
    Pointer gamma = gamma(screen);
    for (int channel = 0; channel < 3; channel++) {
      for (int input = 0; input < 256; input++) {
        ramp(gamma, channel)
            .setShort(2L * input, (short) Math.round(65_535 * Math.pow(input / 255.0, exponent)));
      }
    }
    xlib("XRRSetCrtcGamma").invokeVoid(new Object[] {connection, first(screen, 24), gamma});
    xlib("XRRFreeGamma").invokeVoid(new Object[] {gamma});
    xlib("XSync").invokeVoid(new Object[] {connection, 0});
  }

  public synchronized void setEdid(int screen, byte[] edid) {
    long atom = xlib("XInternAtom").invokeLong(new Object[] {connection, "EDID", 0});
    xlib("XRRChangeOutputProperty")
        .invokeVoid(
            new Object[] {
              connection, first(screen, 40), atom, (long) INTEGER_ATOM, 8, 0, edid, edid.length
            });
    xlib("XSync").invokeVoid(new Object[] {connection, 0});
  }

  /** Covers the first monitor with a white window until the result is run. */
  public synchronized Runnable cover() {
    long root = xlib("XRootWindow").invokeLong(new Object[] {connection, 0});
    long window =
        xlib("XCreateSimpleWindow")
            .invokeLong(new Object[] {connection, root, 0, 0, width, height, 0, 0L, 0xFFFFFFL});
    xlib("XMapRaised").invokeVoid(new Object[] {connection, window});
    xlib("XSync").invokeVoid(new Object[] {connection, 0});
    return () -> destroy(window);
  }

  @Override
  public synchronized void close() {
    xlib("XCloseDisplay").invokeVoid(new Object[] {connection});
    server.destroy();
    server.onExit().join();
  }

  private synchronized void destroy(long window) {
    xlib("XDestroyWindow").invokeVoid(new Object[] {connection, window});
    xlib("XSync").invokeVoid(new Object[] {connection, 0});
  }

  private Pointer gamma(int screen) {
    return xlib("XRRGetCrtcGamma").invokePointer(new Object[] {connection, first(screen, 24)});
  }

  private static Pointer ramp(Pointer gamma, int channel) {
    return gamma.getPointer(8 + 8L * channel);
  }

  /** In a 64-bit XRRScreenResources, the CRTCs are at 24 and the outputs at 40. */
  private long first(int screen, int listAt) {
    long root = xlib("XRootWindow").invokeLong(new Object[] {connection, screen});
    Pointer resources =
        xlib("XRRGetScreenResourcesCurrent").invokePointer(new Object[] {connection, root});
    long id = resources.getPointer(listAt).getLong(0);
    xlib("XRRFreeScreenResources").invokeVoid(new Object[] {resources});
    return id;
  }

  private com.sun.jna.Function xlib(String name) {
    return library.getFunction(name);
  }
}
