package org.isolume.daemon.ddc;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.isolume.v1.MonitorSettings;

/** Makes, compares and describes {@link MonitorSettings}. */
public final class SettingsMessages {
  private SettingsMessages() {}

  /**
   * The settings that both have and that differ, such as "brightness from 63 to 40"; empty when
   * there are none. The hours of use are no setting.
   */
  public static String change(MonitorSettings before, MonitorSettings after) {
    Map<String, Integer> old = byName(before);
    StringJoiner changes = new StringJoiner(", ");
    byName(after)
        .forEach(
            (name, value) -> {
              if (!old.getOrDefault(name, value).equals(value)) {
                changes.add(name + " from " + old.get(name) + " to " + value);
              }
            });
    return changes.toString();
  }

  /** The newer settings, with any that they lack taken from the older. */
  public static MonitorSettings merged(MonitorSettings older, MonitorSettings newer) {
    return older.toBuilder().mergeFrom(newer).build();
  }

  static String describe(MonitorSettings settings) {
    StringJoiner text = new StringJoiner(", ");
    byName(settings).forEach((name, value) -> text.add(name + " " + value));
    if (settings.hasHoursOfUse()) {
      text.add(settings.getHoursOfUse() + " hours of use");
    }
    return text.toString();
  }

  static MonitorSettings of(Map<Vcp, Vcp.Value> values) {
    MonitorSettings.Builder settings = MonitorSettings.newBuilder();
    boolean mccs3 = values.getOrDefault(Vcp.VERSION, new Vcp.Value(0, 0)).now() >> 8 == 3;
    values.forEach(
        (feature, value) -> {
          switch (feature) {
            case BRIGHTNESS -> settings.setBrightness(value.now());
            case CONTRAST -> settings.setContrast(value.now());
            case PRESET -> settings.setColorPreset(value.now() & 0xFF);
            case RED_GAIN -> settings.setRedGain(value.now());
            case GREEN_GAIN -> settings.setGreenGain(value.now());
            case BLUE_GAIN -> settings.setBlueGain(value.now());
            // MCCS 3.0 puts a third byte in the place of the maximum's low one.
            case HOURS ->
                settings.setHoursOfUse(value.now() | (mccs3 ? (value.max() & 0xFF) << 16 : 0));
            case POWER, VERSION -> {}
            default -> settings.putOther(feature.label(), value.now());
          }
        });
    return settings.build();
  }

  private static Map<String, Integer> byName(MonitorSettings settings) {
    Map<String, Integer> named = new LinkedHashMap<>();
    settings
        .getAllFields()
        .forEach(
            (field, value) -> {
              if (value instanceof Integer number
                  && field.getNumber() != MonitorSettings.HOURS_OF_USE_FIELD_NUMBER) {
                named.put(field.getName().replace("color_", "").replace('_', ' '), number);
              }
            });
    named.putAll(new TreeMap<>(settings.getOtherMap()));
    return named;
  }
}
