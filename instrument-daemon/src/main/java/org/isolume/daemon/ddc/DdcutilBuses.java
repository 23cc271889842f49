package org.isolume.daemon.ddc;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Finds a monitor's I2C bus in what {@code ddcutil detect} prints. It never guesses, since another
 * monitor's settings would hide a change in this one's.
 */
final class DdcutilBuses {
  private static final Pattern BUS = Pattern.compile("I2C bus: +/dev/i2c-(\\d+)");
  private static final Pattern IDENTITY = Pattern.compile("(?m)Monitor: +([^:\n]*):(.*):(.*)$");
  private static final Pattern CONNECTOR = Pattern.compile("DRM[ _]connector: +card\\d+-(\\S+)");
  private static final Pattern BINARY_SERIAL = Pattern.compile("Binary serial number: +(\\d+)");

  private record Detected(
      boolean answers, String bus, String maker, String model, String serial, String connector) {
    /** The terse list gives only a serial number that the EDID holds as text. */
    boolean hasSerial() {
      return !serial.matches("0*");
    }
  }

  private DdcutilBuses() {}

  /**
   * @param longList what it prints without {@code --terse}, which takes a second call
   */
  static String find(DdcTarget target, String terseList, Supplier<String> longList) {
    List<Detected> all = blocks(terseList).stream().flatMap(it -> detected(it).stream()).toList();
    if (all.isEmpty()) {
      throw new DdcException(
          "ddcutil finds no monitor ("
              + terseList.strip().lines().findFirst().orElse("it says nothing")
              + "). It needs the kernel module i2c-dev, and the right to use /dev/i2c-*, which the group i2c gives.");
    }
    List<Detected> fitting = all.stream().filter(it -> fits(target, it, all.size())).toList();
    boolean bySerial = fitting.stream().allMatch(Detected::hasSerial);
    if (!bySerial && !target.serial().isEmpty()) {
      List<String> details = blocks(longList.get());
      bySerial =
          fitting.stream().allMatch(it -> it.hasSerial() || binarySerial(details, it).isPresent());
      fitting =
          fitting.stream()
              .filter(
                  it ->
                      it.hasSerial()
                          || binarySerial(details, it).map(target.serial()::equals).orElse(true))
              .toList();
    }
    if (fitting.isEmpty()) {
      throw new DdcException(
          "ddcutil finds no monitor with the EDID of "
              + target.connector()
              + ". Docks, switches and daisy chains often drop DDC/CI.");
    }
    Set<String> lookalikes = bySerial ? target.alike() : target.sameModel();
    if (lookalikes.size() == 1 && (bySerial || fitting.size() == 1)) {
      return ofOneMonitor(target, fitting);
    }
    return ofTwins(target, fitting, lookalikes);
  }

  /** A dock or a second tile lists it again with a dead bus, and a second cable with a live one. */
  private static String ofOneMonitor(DdcTarget target, List<Detected> listings) {
    List<Detected> live = listings.stream().filter(Detected::answers).toList();
    String shown = plain(target.connector());
    return live.stream()
        .filter(it -> live.size() == 1 || plain(it.connector()).equals(shown))
        .findFirst()
        .or(() -> onlyOneOfItsKind(live, shown))
        .orElseThrow(() -> live.isEmpty() ? DdcException.mute() : undecided(target))
        .bus();
  }

  /** Some X drivers number the connectors differently from the kernel, so all must agree. */
  private static String ofTwins(DdcTarget target, List<Detected> twins, Set<String> connectors) {
    Set<String> theirs =
        twins.stream().map(it -> plain(it.connector())).collect(Collectors.toSet());
    if (!theirs.equals(connectors.stream().map(DdcutilBuses::plain).collect(Collectors.toSet()))) {
      throw undecided(target);
    }
    return twins.stream()
        .filter(it -> it.answers() && plain(it.connector()).equals(plain(target.connector())))
        .findFirst()
        .orElseThrow(DdcException::mute)
        .bus();
  }

  private static Optional<Detected> onlyOneOfItsKind(List<Detected> live, String connector) {
    String kind = connector.replaceFirst("-.*", "-");
    List<Detected> same = live.stream().filter(it -> it.connector().startsWith(kind)).toList();
    return same.size() == 1 ? Optional.of(same.get(0)) : Optional.empty();
  }

  /** The kernel and the X drivers spell the kinds of connector differently. */
  private static String plain(String connector) {
    return connector.replace("HDMI-A-", "HDMI-").replace("DisplayPort-", "DP-");
  }

  private static DdcException undecided(DdcTarget target) {
    return new DdcException(
        "Several monitors have one model and serial number, and ddcutil's connectors do not say which is "
            + target.connector()
            + ".");
  }

  private static boolean fits(DdcTarget target, Detected found, int count) {
    if (target.maker().isEmpty()) {
      return target.alone() && count == 1;
    }
    return found.maker().equals(target.maker())
        && (found.model().equals(target.model()) || found.model().isEmpty())
        && (found.serial().equals(target.serial()) || !found.hasSerial());
  }

  private static Optional<String> binarySerial(List<String> details, Detected listed) {
    return details.stream()
        .filter(block -> first(BUS, block).filter(listed.bus()::equals).isPresent())
        .flatMap(block -> first(BINARY_SERIAL, block).stream())
        .findFirst();
  }

  private static Optional<Detected> detected(String block) {
    Matcher identity = IDENTITY.matcher(block);
    if (block.startsWith("Phantom") || !identity.find()) {
      return Optional.empty();
    }
    return first(BUS, block)
        .map(
            bus ->
                new Detected(
                    block.startsWith("Display"),
                    bus,
                    identity.group(1).strip(),
                    identity.group(2).strip(),
                    identity.group(3).strip(),
                    first(CONNECTOR, block).orElse("")));
  }

  private static List<String> blocks(String list) {
    return Arrays.asList(list.split("(?m)^(?=\\S)", -1));
  }

  private static Optional<String> first(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(found -> found.group(1)).findFirst();
  }
}
