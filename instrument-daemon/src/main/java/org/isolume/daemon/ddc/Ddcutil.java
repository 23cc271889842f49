package org.isolume.daemon.ddc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * DDC/CI through the program ddcutil, which does the retries and the waits. Isolume opens no I2C
 * device itself. The monitor's bus is kept until the monitor is silent or the caller doubts it.
 */
final class Ddcutil implements VcpLink {
  private static final long DEADLINE_SECONDS = 30;
  private static final int MAX_OUTPUT = 1 << 16;
  private static final Pattern ANSWER =
      Pattern.compile("(?m)^VCP (\\p{XDigit}{2}) (C|SNC|CNC|ERR)\\b(.*)$");

  private final String program;
  private final DdcTarget target;
  private @Nullable String bus;

  Ddcutil(String program, DdcTarget target) {
    this.program = program;
    this.target = target;
  }

  @Override
  public Map<Vcp, Vcp.Value> get(Set<Vcp> features, Consumer<String> log) {
    String on = bus(log);
    Map<Vcp, Vcp.Value> values = new EnumMap<>(Vcp.class);
    Set<Vcp> left = EnumSet.copyOf(features);
    left.removeAll(ask(features, on, values, log));
    // An older ddcutil takes one feature at a time, and any can give up part of the way.
    if (features.size() > 1) {
      for (Vcp feature : left) {
        if (ask(Set.of(feature), on, values, log).isEmpty() && values.isEmpty()) {
          break;
        }
      }
    }
    if (values.isEmpty()) {
      bus = null;
    }
    return values;
  }

  @Override
  public void setBrightness(int value, Consumer<String> log) {
    run(
        List.of(
            "setvcp", Vcp.BRIGHTNESS.hex(), String.valueOf(value), "--noverify", "--bus", bus(log)),
        log);
  }

  @Override
  public void forgetAddress() {
    bus = null;
  }

  /** Returns those that ddcutil spoke of. Its exit status is 1 if any is unsupported. */
  private Set<Vcp> ask(
      Set<Vcp> features, String on, Map<Vcp, Vcp.Value> into, Consumer<String> log) {
    List<String> words = new ArrayList<>(List.of("getvcp"));
    features.forEach(feature -> words.add(feature.hex()));
    words.addAll(List.of("--terse", "--bus", on));
    Set<Vcp> mentioned = EnumSet.noneOf(Vcp.class);
    Matcher line = ANSWER.matcher(run(words, log));
    while (line.find()) {
      for (Vcp feature : features) {
        if (feature.hex().equalsIgnoreCase(line.group(1))) {
          mentioned.add(feature);
          value(line.group(2), line.group(3)).ifPresent(value -> into.put(feature, value));
        }
      }
    }
    return mentioned;
  }

  private static Optional<Vcp.Value> value(String type, String rest) {
    String text = rest.stripTrailing();
    if (type.equals("C") && text.matches("( +\\d{1,8}){2}")) {
      String[] numbers = text.strip().split(" +", -1);
      return Optional.of(new Vcp.Value(Integer.parseInt(numbers[0]), Integer.parseInt(numbers[1])));
    }
    if (type.endsWith("NC") && text.matches("( +x\\p{XDigit}{2}){1,4}")) {
      int bytes = Integer.parseUnsignedInt(text.replaceAll("[ x]", ""), 16);
      return Optional.of(new Vcp.Value(bytes & 0xFFFF, bytes >>> 16));
    }
    return Optional.empty();
  }

  private String bus(Consumer<String> log) {
    if (bus == null) {
      bus =
          DdcutilBuses.find(
              target, run(List.of("detect", "--terse"), log), () -> run(List.of("detect"), log));
    }
    return bus;
  }

  private String run(List<String> words, Consumer<String> log) {
    log.accept("> ddcutil " + String.join(" ", words));
    Process process;
    try {
      process =
          new ProcessBuilder(Stream.concat(Stream.of(program), words.stream()).toList())
              .redirectErrorStream(true)
              .start();
    } catch (IOException e) {
      throw new DdcException("DDC/CI needs the program ddcutil, which is not installed.", e);
    }
    // What it says fits in the pipe, so it is read once the program has ended.
    try (InputStream output = process.getInputStream()) {
      process.getOutputStream().close();
      if (!process.waitFor(DEADLINE_SECONDS, TimeUnit.SECONDS)) {
        bus = null;
        throw new DdcException("ddcutil did not answer in " + DEADLINE_SECONDS + " s.");
      }
      String said =
          new String(output.readNBytes(Math.min(output.available(), MAX_OUTPUT)), ISO_8859_1)
              .replaceAll("[^ -~\n]", "?");
      said.lines().forEach(line -> log.accept("< " + line));
      return said;
    } catch (IOException e) {
      throw new DdcException("ddcutil could not be read: " + e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new DdcException("ddcutil was interrupted.", e);
    } finally {
      process.destroyForcibly();
    }
  }
}
