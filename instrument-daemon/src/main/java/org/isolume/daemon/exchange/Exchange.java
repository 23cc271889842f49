package org.isolume.daemon.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/**
 * All that passed between a driver and a meter, and what the driver made of it. It is saved as
 * text, one event a line, in the form that docs/reference/doctor-checks.md describes.
 *
 * @param meter the model's command-line name; empty if no meter was tried
 */
public record Exchange(String meter, List<Event> events) {
  public static final int MAX_BYTES = 1 << 20;

  private static final String HEADER = "isolume-exchange 1";
  private static final String METER = "meter ";
  private static final Pattern ESCAPE =
      Pattern.compile("\\\\(?:x\\p{XDigit}{2}|u\\p{XDigit}{4}|.?)");

  /** Each kind begins its line with its mark. */
  public enum Kind {
    SENT('>'),
    RECEIVED('<'),
    TIMEOUT('~'),
    LINE_FAULT('!'),
    RESULT('=');

    private final char mark;

    Kind(char mark) {
      this.mark = mark;
    }
  }

  /** Bytes are held one to a character. */
  public record Event(Kind kind, String text) {}

  public Exchange {
    events = List.copyOf(events);
  }

  /** The meter's identity and then each reading, as far as a fault. */
  public List<String> results() {
    return events.stream().filter(event -> event.kind() == Kind.RESULT).map(Event::text).toList();
  }

  /** Returns the file's text, with these lines as comments. */
  public String format(List<String> comments) {
    List<String> lines = new ArrayList<>(List.of(HEADER));
    comments.forEach(comment -> comment.lines().forEach(line -> lines.add("# " + line)));
    if (!meter.isEmpty()) {
      lines.add(METER + meter);
    }
    events.forEach(event -> lines.add((event.kind().mark + " " + escape(event.text())).strip()));
    return String.join("\n", lines) + "\n";
  }

  /** Reads a saved exchange, which an editor or a mail program may have saved again. */
  public static Exchange parse(String name, byte[] content) {
    List<String> lines = decode(content).lines().toList();
    boolean begun = false;
    String meter = "";
    List<Event> events = new ArrayList<>();
    for (int row = 1; row <= lines.size(); row++) {
      String line = lines.get(row - 1).strip();
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      try {
        if (!begun) {
          if (!line.equals(HEADER)) {
            throw new BadInputException("an exchange begins with '" + HEADER + "'.");
          }
          begun = true;
        } else if (line.startsWith(METER)) {
          meter = line.substring(METER.length()).strip();
        } else {
          events.add(event(line));
        }
      } catch (BadInputException e) {
        throw new BadInputException(name + ": row " + row + ": " + e.getMessage(), e);
      }
    }
    Exchange exchange = new Exchange(meter, events);
    if (meter.isEmpty() || exchange.results().isEmpty()) {
      throw new BadInputException(name + " holds no exchange with a meter, or was cut short.");
    }
    return exchange;
  }

  /** Leaves printable ASCII alone, but for a space at either end, which editors drop. */
  static String escape(String text) {
    StringBuilder escaped = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      boolean plain = next == ' ' ? i > 0 && i < text.length() - 1 : next > ' ' && next <= '~';
      escaped.append(
          switch (next) {
            case '\r' -> "\\r";
            case '\n' -> "\\n";
            case '\\' -> "\\\\";
            default ->
                plain
                    ? String.valueOf(next)
                    : Text.format(next > 0xFF ? "\\u%04X" : "\\x%02X", (int) next);
          });
    }
    return escaped.toString();
  }

  private static Event event(String line) {
    Kind kind =
        Arrays.stream(Kind.values())
            .filter(each -> each.mark == line.charAt(0))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(Text.quote(line) + " begins with none of > < ~ ! = #."));
    return new Event(
        kind, ESCAPE.matcher(line.substring(1).strip()).replaceAll(Exchange::unescape));
  }

  private static String unescape(MatchResult escape) {
    String code = escape.group().substring(1);
    return Matcher.quoteReplacement(
        switch (code) {
          case "r" -> "\r";
          case "n" -> "\n";
          case "\\" -> "\\";
          default -> {
            if (code.length() < 3) {
              throw new BadInputException(Text.quote(escape.group()) + " is not an escape.");
            }
            yield String.valueOf((char) Integer.parseInt(code.substring(1), 16));
          }
        });
  }

  /** All but comments is ASCII, so dropping marks and zeros reads UTF-16 too. */
  private static String decode(byte[] content) {
    return new String(content, UTF_8).replaceAll("^[\uFEFF\uFFFD]+|\0", "");
  }
}
