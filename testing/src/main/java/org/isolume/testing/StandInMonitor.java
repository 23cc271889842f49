package org.isolume.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;

/**
 * A monitor with a backlight, behind a stand-in for the program ddcutil. The stand-in is a script
 * that keeps the monitor's features in files, and touches no I2C device. Its lines are those of
 * ddcutil 1.4 and 2.2.
 *
 * <p>Every such monitor says "unsupported" in three ways: with an error, with four zero bytes and
 * not at all. It follows MCCS 3.0, so its hours of use have a third byte.
 */
public final class StandInMonitor {
  /** What real monitors and versions of ddcutil have been reported to do. */
  public enum Quirk {
    /** DDC/CI is switched off in its menu. */
    MUTE,
    /** Its preset fixes the brightness, and a write is ignored. */
    LOCKED,
    /** It rounds a brightness to a multiple of 5. */
    COARSE,
    /** Every fifth request gets only null replies, and a write among them is lost. */
    BUSY,
    /** Every seventh request gives a wrong brightness, after a line of binary rubbish. */
    GARBLED,
    /** An older ddcutil, which takes one feature at a time. */
    ONE_AT_A_TIME
  }

  private static final String SCRIPT =
      """
      #!/usr/bin/env bash
      cd "$0.state" || exit 2
      echo "$*" >>log
      if [[ $1 == detect ]]; then
        if [[ -e detect ]]; then cat detect; exit 0; fi
        if [[ -e MUTE ]]; then echo "Invalid display"; else echo "Display 1"; fi
        printf '   I2C bus:  /dev/i2c-4\\n   Monitor:             ENC:RX350:21345067\\n\\n'
        exit 0
      fi
      if [[ $* != *"--bus 4"* ]]; then echo "No monitor detected on bus /dev/i2c-${*: -1}" >&2; exit 1; fi
      if [[ -e MUTE ]]; then echo "DDC communication failed for monitor on bus /dev/i2c-4" >&2; exit 1; fi
      read -r count <count
      echo $((++count)) >count
      busy=
      if [[ -e BUSY ]] && ((count % 5 == 0)); then busy=1; fi
      if [[ $1 == setvcp ]]; then
        value=$3
        if [[ -e COARSE ]]; then value=$(((value + 2) / 5 * 5)); fi
        if [[ ! -e LOCKED && ! $busy ]]; then echo "C $value 100" >new && mv new "$2"; fi
        exit 0
      fi
      shift
      if [[ -e ONE_AT_A_TIME && $2 != -* ]]; then echo "Too many arguments" >&2; exit 1; fi
      status=0
      for code; do
        if [[ $code == -* ]]; then break; fi
        if [[ $code == 10 && -e GARBLED ]] && ((count % 7 == 0)); then
          printf '\\377\\001(\\200\\nVCP 10 C 3 100\\n'
        elif [[ -e $code && ! $busy ]]; then
          read -r answer <"$code"
          echo "VCP $code $answer"
        elif [[ $code == 13 && ! $busy ]]; then
          echo "VCP $code C 0 0"
        else
          if [[ $code != 6B ]]; then echo "VCP $code ERR"; fi
          status=1
        fi
      done
      exit $status
      """;

  private final Path program;
  private final Path state;

  /** Puts the program "ddcutil" in the folder, where {@link Xvfb#host} looks for it in its own. */
  public StandInMonitor(Path folder, Quirk... quirks) throws IOException {
    Needs.program("bash");
    program = folder.resolve("ddcutil");
    state = Files.createDirectories(folder.resolve("ddcutil.state"));
    Files.writeString(program, SCRIPT);
    Needs.that(program.toFile().setExecutable(true), "files that can be run");
    Map.of(
            "count",
            "0",
            "12",
            "C 50 100",
            "14",
            "SNC x0b",
            "16",
            "C 100 100",
            "18",
            "C 98 100",
            "1A",
            "C 95 100",
            "72",
            "CNC x00 x00 x78 x00",
            "C0",
            "C 1204 1",
            "D6",
            "SNC x01",
            "DF",
            "CNC x00 x00 x03 x00")
        .forEach(this::write);
    Files.writeString(state.resolve("log"), "");
    turnTo(100);
    for (Quirk quirk : quirks) {
      set(quirk, true);
    }
  }

  public Path program() {
    return program;
  }

  public void set(Quirk quirk, boolean present) {
    try {
      Files.deleteIfExists(state.resolve(quirk.name()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (present) {
      write(quirk.name(), "");
    }
  }

  /** As a person does with its buttons. */
  public void turnTo(int brightness) {
    write("10", "C " + brightness + " 100");
  }

  /** Sets a feature's terse answer, such as "C 50 100", or with "detect" what that prints. */
  public void write(String code, String answer) {
    try {
      Path whole = Files.writeString(state.resolve("written"), answer + "\n");
      Files.move(whole, state.resolve(code), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public int brightness() {
    return Integer.parseInt(lines("10").get(0).split(" ", -1)[1]);
  }

  /** The share of its full light that the backlight gives, which is not linear in the setting. */
  public double backlight() {
    return 0.12 + 0.88 * Math.pow(brightness() / 100.0, 1.35);
  }

  /** The arguments of every call so far. */
  public List<String> calls() {
    return lines("log");
  }

  private List<String> lines(String name) {
    try {
      return Files.readAllLines(state.resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
