package org.isolume.daemon.ddc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * DDC/CI through the program ddcutil, which does the retries and the waits. Isolume opens no I2C
 * device itself. The monitor's bus is looked up once, and again after the monitor has been silent.
 */
final class Ddcutil implements VcpLink {
  private static final long DEADLINE_SECONDS = 30;
  private static final int MAX_OUTPUT = 1 << 16;
  private static final Pattern ANSWER =
      Pattern.compile("(?m)^VCP (\\p{XDigit}{2}) (C|SNC|CNC|ERR)\\b(.*)$");
  private static final Pattern BUS = Pattern.compile("I2C bus: +/dev/i2c-(\\d+)");
  private static final Pattern IDENTITY = Pattern.compile("(?m)Monitor: +([^:\n]*):(.*):(.*)$");
  private static final Pattern CONNECTOR = Pattern.compile("DRM[ _]connector: +card\\d+-(\\S+)");

  private record Detected(
      boolean answers, String bus, String maker, String model, String serial, String connector) {}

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
      bus = find(run(List.of("detect", "--terse"), log));
    }
    return bus;
  }

  /** Never guesses: another monitor's settings would hide a change in this one's. */
  private String find(String said) {
    List<Detected> all =
        Arrays.stream(said.split("(?m)^(?=\\S)", -1)).flatMap(it -> detected(it).stream()).toList();
    if (all.isEmpty()) {
      throw new DdcException(
          "ddcutil finds no monitor ("
              + said.strip().lines().findFirst().orElse("it says nothing")
              + "). It needs the kernel module i2c-dev, and the right to use /dev/i2c-*, which the group i2c gives.");
    }
    List<Detected> fitting = all.stream().filter(it -> fits(it, all.size())).toList();
    if (fitting.isEmpty()) {
      throw new DdcException(
          "ddcutil finds no monitor with the EDID of "
              + target.connector()
              + ". Docks, switches and daisy chains often drop DDC/CI.");
    }
    if (fitting.size() > 1 || target.alike().size() > 1) {
      // Some X drivers number the connectors differently from the kernel.
      Set<String> names = fitting.stream().map(Detected::connector).collect(Collectors.toSet());
      if (!names.equals(target.alike())) {
        throw new DdcException(
            "Several monitors have one model and serial number, and ddcutil's connectors do not say which is "
                + target.connector()
                + ".");
      }
      fitting = fitting.stream().filter(it -> it.connector().equals(target.connector())).toList();
    }
    return fitting.stream()
        .filter(Detected::answers)
        .findFirst()
        .orElseThrow(DdcException::mute)
        .bus();
  }

  /** ddcutil gives only a serial number that the EDID holds as text. */
  private boolean fits(Detected found, int count) {
    if (target.maker().isEmpty()) {
      return target.alone() && count == 1;
    }
    return found.maker().equals(target.maker())
        && (found.model().equals(target.model()) || found.model().isEmpty())
        && (found.serial().equals(target.serial()) || found.serial().matches("0*"));
  }

  private static Optional<Detected> detected(String block) {
    Matcher number = BUS.matcher(block);
    Matcher identity = IDENTITY.matcher(block);
    Matcher connector = CONNECTOR.matcher(block);
    if (block.startsWith("Phantom") || !number.find() || !identity.find()) {
      return Optional.empty();
    }
    return Optional.of(
        new Detected(
            block.startsWith("Display"),
            number.group(1),
            identity.group(1).strip(),
            identity.group(2).strip(),
            identity.group(3).strip(),
            connector.find() ? connector.group(1) : ""));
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
