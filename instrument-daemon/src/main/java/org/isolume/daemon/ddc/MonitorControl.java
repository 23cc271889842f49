package org.isolume.daemon.ddc;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.v1.MonitorSettings;

/**
 * One monitor's settings, read and written by DDC/CI. Faults are {@link DdcException}.
 *
 * <p>What the monitor supports is learnt by asking for each feature, since capabilities strings are
 * often wrong. A value that differs from the last is believed only when it is read twice, so a
 * garbled reply is never taken for a change, and the monitor is found by its EDID again in between,
 * as it is before a write. One exchange runs at a time, under this object's monitor.
 */
public final class MonitorControl {
  private static final int MAX_LINES = 400;
  private static final int TRIES = 3;
  private static final int MAX_REQUESTS = 6;
  private static final int RESTLESS_AFTER = 4;
  private static final int ON = 1;

  /** Features that were not answered are asked for again after this many readings. */
  private static final int PROBE_EVERY = 90;

  private final VcpLink link;
  private final Deque<String> exchange = new ArrayDeque<>();
  private final Map<Vcp, Vcp.Value> last = new EnumMap<>(Vcp.class);
  private int untilProbe;
  private Set<Vcp> signsOfLife = Set.of();

  MonitorControl(VcpLink link) {
    this.link = link;
  }

  /** Through the ddcutil on the PATH, or the one that ISOLUME_DDCUTIL names. */
  public static MonitorControl byDdcutil(DdcTarget target) {
    return byDdcutil(
        Objects.requireNonNullElse(System.getenv("ISOLUME_DDCUTIL"), "ddcutil"), target);
  }

  public static MonitorControl byDdcutil(String program, DdcTarget target) {
    return new MonitorControl(new Ddcutil(program, target));
  }

  /**
   * @param device such as {@code \\.\DISPLAY1}
   */
  public static MonitorControl byDxva2(String device) {
    return new MonitorControl(Dxva2Link.open(device));
  }

  /** One that always fails, for this reason. */
  public static MonitorControl unavailable(String why) {
    return new MonitorControl(
        new VcpLink() {
          @Override
          public Map<Vcp, Vcp.Value> get(Set<Vcp> features, Consumer<String> log) {
            throw new DdcException(why);
          }

          @Override
          public void setBrightness(int value, Consumer<String> log) {
            throw new DdcException(why);
          }
        });
  }

  /** Asks for every feature. It writes nothing. */
  public synchronized MonitorSettings read() {
    untilProbe = 0;
    signsOfLife = Set.of();
    return poll();
  }

  /** Asks for the features that the monitor is known to have, which is quicker. */
  public synchronized MonitorSettings poll() {
    if (!signsOfLife.isEmpty()) {
      requireAwake(link.get(signsOfLife, this::log), signsOfLife);
    }
    boolean probing = untilProbe <= 0 || last.isEmpty();
    if (probing) {
      link.forgetAddress();
    }
    Map<Vcp, Vcp.Value> values =
        confirmed(probing ? EnumSet.allOf(Vcp.class) : EnumSet.copyOf(last.keySet()));
    requireAwake(values, last.keySet().stream().limit(1).collect(Collectors.toSet()));
    if (values.keySet().stream().noneMatch(Vcp::isSetting)) {
      throw DdcException.mute();
    }
    untilProbe = probing ? PROBE_EVERY : untilProbe - 1;
    return SettingsMessages.of(values);
  }

  public synchronized Backlight.Setting brightness() {
    Vcp.Value value = confirmed(EnumSet.of(Vcp.BRIGHTNESS)).get(Vcp.BRIGHTNESS);
    if (value == null) {
      throw new DdcException("The monitor does not give its brightness by DDC/CI.");
    }
    return new Backlight.Setting(value.now(), value.max());
  }

  /**
   * Sets the brightness, and returns what was read back. That can be a neighbouring value, on a
   * monitor that has coarse steps. A write that was lost is sent again.
   */
  public synchronized int setBrightness(int wanted) {
    link.forgetAddress();
    Backlight.Setting before = brightness();
    if (wanted < 0 || wanted > before.max()) {
      throw new DdcException(
          "The monitor's brightness is from 0 to " + before.max() + ", not " + wanted + ".");
    }
    int held = before.now();
    for (int i = 0; i < TRIES && held == before.now() && held != wanted; i++) {
      link.setBrightness(wanted, this::log);
      held = brightness().now();
    }
    if (Math.abs(held - wanted) > before.max() / 10) {
      throw new DdcException(
          Text.format(
              "The monitor was sent a brightness of %d and holds %d. A preset such as sRGB or DICOM, HDR or a locked menu can fix the brightness.",
              wanted, held));
    }
    return held;
  }

  /** The latest raw exchange, a line each: {@code >} was sent and {@code <} came back. */
  public synchronized List<String> exchange() {
    return List.copyOf(exchange);
  }

  /** Such as "brightness 63, contrast 50, preset 5, 1204 hours of use". */
  public static String describe(MonitorSettings settings) {
    return SettingsMessages.describe(settings);
  }

  /**
   * Throws for a monitor that is asleep or silent, which is then asked one question at a time: some
   * stay black for as long as they are polled.
   *
   * @param known the feature to ask a silent one for
   */
  private void requireAwake(Map<Vcp, Vcp.Value> answers, Set<Vcp> known) {
    Vcp.Value power = answers.get(Vcp.POWER);
    if (power != null && (power.now() & 0xFF) > ON) {
      signsOfLife = Set.of(Vcp.POWER);
      throw DdcException.asleep();
    }
    if (answers.isEmpty()) {
      signsOfLife = known;
      throw DdcException.mute();
    }
    signsOfLife = Set.of();
  }

  private Map<Vcp, Vcp.Value> confirmed(Set<Vcp> features) {
    Map<Vcp, Vcp.Value> believed = new EnumMap<>(Vcp.class);
    Map<Vcp, Vcp.Value> earlier = new EnumMap<>(last);
    Map<Vcp, Integer> timesRead = new EnumMap<>(Vcp.class);
    Set<Vcp> doubtful = EnumSet.copyOf(features);
    int silences = 0;
    boolean identified = last.isEmpty();
    for (int i = 0; i < MAX_REQUESTS && silences < 2 && !doubtful.isEmpty(); i++) {
      Map<Vcp, Vcp.Value> answers = link.get(doubtful, this::log);
      if (!identified && differsFromLast(answers)) {
        identified = true;
        link.forgetAddress();
        answers = link.get(doubtful, this::log);
      }
      answers.forEach(
          (feature, value) -> {
            // A setting that is never the same twice is changing, as under automatic brightness.
            if (feature.isAnswered(value)
                && (value.equals(earlier.put(feature, value))
                    || value.equals(last.get(feature))
                    || timesRead.merge(feature, 1, Integer::sum) == RESTLESS_AFTER)) {
              believed.put(feature, value);
            }
          });
      silences = answers.isEmpty() ? silences + 1 : 0;
      doubtful.removeAll(believed.keySet());
      if (!answers.isEmpty()) {
        doubtful.retainAll(earlier.keySet());
      }
    }
    last.putAll(believed);
    return believed;
  }

  private boolean differsFromLast(Map<Vcp, Vcp.Value> answers) {
    return answers.entrySet().stream()
        .anyMatch(it -> !it.getValue().equals(last.getOrDefault(it.getKey(), it.getValue())));
  }

  private void log(String line) {
    exchange.addLast(line);
    if (exchange.size() > MAX_LINES) {
      exchange.removeFirst();
    }
  }
}
