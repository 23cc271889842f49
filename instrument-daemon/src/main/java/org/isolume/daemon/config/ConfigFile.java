package org.isolume.daemon.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.daemon.meter.SmallFiles;
import org.isolume.daemon.store.UserHome;

/**
 * The daemon's configuration file: lines of {@code name = value}, with comments after {@code #}.
 * The valid names are read from the commented sample, so none can go undocumented.
 */
public final class ConfigFile {
  private static final int MAX_BYTES = 1 << 20;
  private static final Pattern SAMPLE_LINE = Pattern.compile("(?m)^#([a-z-]+) =");
  private static final Pattern LINE = Pattern.compile("([\\w-]+)\\s*=\\s*(.*)");

  private final Set<String> names =
      SAMPLE_LINE
          .matcher(sample())
          .results()
          .map(found -> found.group(1))
          .collect(Collectors.toSet());
  private final Map<String, Entry> entries = new HashMap<>();

  /**
   * @param origin where it was given, for messages
   * @param base what a relative path starts from
   */
  private record Entry(String value, String origin, Path base) {}

  /** Returns the sample file, with every setting explained and commented out. */
  public static String sample() {
    try (InputStream in =
        Objects.requireNonNull(ConfigFile.class.getResourceAsStream("daemon.conf"))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the default path of this user's configuration file. */
  public static Path defaultPath() {
    String base = System.getenv(File.separatorChar == '/' ? "XDG_CONFIG_HOME" : "APPDATA");
    return base == null || base.isEmpty()
        ? UserHome.resolve(".config", "isolume", "daemon.conf")
        : Path.of(base, "isolume", "daemon.conf");
  }

  public void read(Path file) {
    List<String> lines = decode(SmallFiles.read(file, MAX_BYTES)).lines().toList();
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).replaceFirst("(^|\\s)#.*", "").strip();
      if (line.isEmpty()) {
        continue;
      }
      String origin = file + ", line " + (i + 1);
      if (line.matches("(?s).*[\\uFFFD\\p{Cc}&&[^\\t]].*")) {
        throw new BadInputException(origin + " is not plain text in UTF-8. Save the file as that.");
      }
      Matcher parts = LINE.matcher(line);
      if (!parts.matches()) {
        throw new BadInputException(
            origin + ": " + Text.quote(line) + " is not of the form name = value.");
      }
      String name = parts.group(1).toLowerCase(Locale.ROOT);
      if (!seen.add(name)) {
        throw new BadInputException(origin + ": " + name + " is set twice.");
      }
      String value = parts.group(2).replaceFirst("^([\"'])(.*)\\1$", "$2");
      put(name, new Entry(value, origin, file.toAbsolutePath().resolveSibling("")));
    }
  }

  /** Overrides a value from the file. */
  public void set(String name, String value) {
    put(name, new Entry(value, "The command line", Path.of("")));
  }

  Optional<String> text(String name) {
    return get(name, Function.identity());
  }

  List<String> list(String name) {
    return text(name).stream().flatMap(Pattern.compile("\\s*,\\s*")::splitAsStream).toList();
  }

  Optional<Path> path(String name) {
    return get(
        name,
        value ->
            value.startsWith("~/")
                ? UserHome.resolve(value.substring(2))
                : Objects.requireNonNull(entries.get(name)).base().resolve(value));
  }

  Optional<Double> number(String name, double least, double most) {
    return get(
        name,
        value -> {
          double number =
              value.matches("\\d{0,9}\\.?\\d{1,12}") ? Double.parseDouble(value) : Double.NaN;
          if (!(number >= least && number <= most)) {
            throw new BadInputException(
                "it takes a number from "
                    + Text.number(least)
                    + " to "
                    + Text.number(most)
                    + ", with a point for decimals.");
          }
          return number;
        });
  }

  boolean flag(String name, boolean usual) {
    return choice(name, "true", "false").map(Boolean::parseBoolean).orElse(usual);
  }

  Optional<String> choice(String name, String... choices) {
    return get(
        name,
        value ->
            Arrays.stream(choices)
                .filter(value::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(
                    () -> new BadInputException("it takes " + String.join(" or ", choices) + ".")));
  }

  /**
   * Parses a value, and reports a bad one with its file and line. An empty value counts as absent.
   */
  <T> Optional<T> get(String name, Function<String, T> reader) {
    Entry entry = entries.get(name);
    if (entry == null || entry.value().isEmpty()) {
      return Optional.empty();
    }
    try {
      return Optional.of(reader.apply(entry.value()));
    } catch (BadInputException | IllegalArgumentException e) {
      throw new BadInputException(
          entry.origin() + ": " + name + " = " + Text.quote(entry.value()) + ": " + e.getMessage(),
          e);
    }
  }

  private void put(String name, Entry entry) {
    if (!names.contains(name)) {
      throw new BadInputException(
          entry.origin()
              + ": there is no setting "
              + Text.quote(name)
              + ". 'isolume daemon init -' lists them.");
    }
    entries.put(name, entry);
  }

  /** Notepad and PowerShell write a byte order mark, or UTF-16. */
  private static String decode(byte[] content) {
    if (content.length > 1 && (content[0] & 0xFE) == 0xFE) {
      return new String(content, StandardCharsets.UTF_16);
    }
    return new String(content, UTF_8).replace("\uFEFF", "").replace('\u00A0', ' ');
  }
}
