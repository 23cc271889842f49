package org.isolume.daemon.meter;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The instruments that spotread's usage text lists. The list has every serial port too, and
 * spotread sends probing commands to its first entry unless it is given another.
 *
 * @param listed whether the text had a list at all, as that of a script in its place may not
 * @param names by number
 */
record SpotreadInstruments(boolean listed, Map<String, String> names) {
  private static final String HEADING = "-c listno";
  private static final Pattern ENTRY = Pattern.compile("(?m)^ +(\\d{1,2}) = '(.*)'\\s*$");
  private static final Pattern SERIAL =
      Pattern.compile("/dev/(?:tty|rfcomm|cu\\.|serial).*|COM\\d+.*");

  static SpotreadInstruments in(String usage) {
    Map<String, String> names = new LinkedHashMap<>();
    Matcher entry = ENTRY.matcher(usage);
    while (entry.find()) {
      names.put(entry.group(1), entry.group(2));
    }
    return new SpotreadInstruments(usage.contains(HEADING) || !names.isEmpty(), names);
  }

  /** Whether the text has reached the flag after the list, or the prompt of a script with none. */
  static boolean isPastList(StringBuilder text) {
    String end = text.substring(Math.max(0, text.length() - 20));
    return end.endsWith("take a reading:")
        || end.endsWith("key to continue")
        || (end.endsWith("\n -") && text.indexOf(HEADING) >= 0);
  }

  /**
   * Returns the value for {@code -c}, or the empty string where there is no list to choose from.
   *
   * @param port a serial port, or empty for the first instrument on USB
   */
  String numberOf(String port) {
    if (!listed && port.isEmpty()) {
      return "";
    }
    for (Map.Entry<String, String> entry : names.entrySet()) {
      String name = entry.getValue();
      if (port.isEmpty()
          ? !SERIAL.matcher(name).matches()
          : name.split(" ", 2)[0].equalsIgnoreCase(port)) {
        return entry.getKey();
      }
    }
    String others =
        names.values().stream()
            .map(name -> name.replaceAll("[^ -~]", "?"))
            .collect(Collectors.joining(", "));
    throw new MeterException(
        "spotread finds no instrument "
            + (port.isEmpty() ? "on USB" : "at " + port)
            + ". Check its cable."
            + (others.isEmpty() ? "" : " For one on a serial port, give --port: " + others + "."));
  }

  List<String> onUsb() {
    return names.values().stream().filter(name -> !SERIAL.matcher(name).matches()).toList();
  }
}
