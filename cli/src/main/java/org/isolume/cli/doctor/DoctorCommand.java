package org.isolume.cli.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.cli.common.UserFiles;
import org.isolume.core.BadInputException;
import org.isolume.daemon.exchange.Exchange;
import org.isolume.daemon.exchange.MeterTrial;
import org.isolume.daemon.external.TerminalAttendant;
import org.isolume.daemon.meter.Line;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.daemon.meter.MeterSetup;
import org.isolume.daemon.meter.RoomLightModel;
import org.isolume.daemon.meter.SerialPorts;
import org.isolume.daemon.screen.NativeLibraries;
import org.isolume.v1.DoctorReport.Health;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume doctor}. */
@Command(
    name = "doctor",
    description =
        "Try this computer's screens, video LUTs, DDC/CI and a meter, and say what to do.")
public final class DoctorCommand implements Callable<Integer> {
  private static final int MAX_READINGS = 100;

  @Option(
      names = "--screen",
      paramLabel = "MONITOR",
      description = "Try this monitor alone: its number from 1, or its connector.")
  private @Nullable String monitor;

  @Option(names = "--no-screen", description = "Leave the monitors alone.")
  private boolean noScreen;

  @Option(
      names = "--meter",
      paramLabel = "MODEL",
      description = "A meter to try, named as for verify; or cl200a or mavolux, for room light.")
  private String meter = "";

  @Option(names = "--port", paramLabel = "P", description = "The meter's port, as for verify.")
  private String port = "";

  @Option(names = "--display-type", paramLabel = "CODE", description = "For spotread: its -y code.")
  private String displayType = "";

  @Option(names = "--ccss", paramLabel = "FILE", description = "For spotread: spectral samples.")
  private @Nullable Path ccss;

  @Option(names = "--readings", paramLabel = "N", description = "How many to take (default 3).")
  private int readings = 3;

  @Option(
      names = "--on-screen",
      description =
          "Instead read patches, to prove by light that the meter sees them and that the video LUT acts.")
  private boolean onScreen;

  @Option(
      names = "--save",
      paramLabel = "FILE",
      description = "Save the findings and the raw exchange, for a bug report.")
  private @Nullable Path save;

  @Option(
      names = "--replay",
      paramLabel = "FILE",
      description = "Touch no hardware: run the meter's driver against a saved exchange.")
  private @Nullable Path replay;

  @Mixin private Output output = new Output();

  private final Findings findings = new Findings();
  private @Nullable TerminalAttendant keyboard;

  @Override
  public Integer call() {
    Exchange exchange = replay == null ? examine() : replay(replay);
    // Printed first, so that a file that cannot be written does not lose the findings.
    output.print(findings.toMessage(), () -> String.join("\n", findings.lines()));
    if (save != null) {
      UserFiles.write(save, exchange.format(findings.forBugReport()).getBytes(UTF_8));
      output.err().println("Saved to " + save + ". It holds the hardware's serial numbers.");
    }
    return findings.anyBroken() ? ExitStatus.FAULT : ExitStatus.OK;
  }

  private Exchange examine() {
    Optional<Supplier<Line>> line = meterLine();
    Optional<String> blocked = NativeLibraries.problem();
    if (blocked.isPresent()) {
      findings.add("Native libraries", Health.BROKEN, blocked.get());
      return new Exchange("", List.of());
    }
    if (noScreen) {
      findings.add("Monitors", Health.NOT_TRIED, "--no-screen was given.");
    } else {
      new ScreenDoctor(findings, monitor).examine();
    }
    if (line.isEmpty()) {
      String ports =
          SerialPorts.list().stream()
              .map(each -> (each.name() + " " + each.description()).strip())
              .collect(Collectors.joining(", "));
      findings.add(
          "Meter",
          Health.NOT_TRIED,
          "Name one with --meter and --port. Serial ports: "
              + (ports.isEmpty() ? "none" : ports)
              + ".");
      return new Exchange("", List.of());
    }
    Exchange exchange =
        MeterTrial.run(
            meter,
            line.get(),
            question -> keyboard().ask(question),
            onScreen ? new ScreenDoctor(findings, monitor)::measure : this::read);
    List<String> results = exchange.results();
    boolean failed = results.stream().anyMatch(MeterTrial::isFault);
    findings.add(
        "Meter",
        failed ? Health.BROKEN : Health.WORKS,
        listed(results)
            + (failed && save == null
                ? "\n           --save FILE keeps the exchange for a bug report."
                : ""));
    return exchange;
  }

  private TerminalAttendant keyboard() {
    if (keyboard == null) {
      keyboard = new TerminalAttendant(System.in, output.err());
    }
    return keyboard;
  }

  /** Checks the flags before anything is tried, and opens nothing yet. */
  private Optional<Supplier<Line>> meterLine() {
    if (readings < 1 || readings > MAX_READINGS) {
      throw new BadInputException(
          "--readings is from 1 to " + MAX_READINGS + ", not " + readings + ".");
    }
    if (onScreen && (noScreen || meter.isEmpty() || MeterTrial.readsLux(meter))) {
      throw new BadInputException(
          "--on-screen needs a screen, and a --meter that reads luminance.");
    }
    if (meter.isEmpty()) {
      if (!port.isEmpty()) {
        throw new BadInputException("--port needs --meter, which says what to send to it.");
      }
      return Optional.empty();
    }
    if (port.isEmpty() && (MeterTrial.readsLux(meter) || MeterModel.named(meter).needsPort())) {
      throw new BadInputException("Give the meter's --port. 'isolume meter ports' lists them.");
    }
    if (MeterTrial.readsLux(meter)) {
      return Optional.of(() -> RoomLightModel.named(meter).openPort(port));
    }
    MeterModel model = MeterModel.named(meter);
    if (model == MeterModel.MANUAL) {
      throw new BadInputException("Manual entry has no connection to try.");
    }
    return Optional.of(new MeterSetup(model, port, displayType, null, ccss, "", null)::openLine);
  }

  private void read(MeterTrial.Probe light) {
    for (int i = 0; i < readings; i++) {
      light.read();
    }
  }

  private Exchange replay(Path file) {
    if (!meter.isEmpty() || !port.isEmpty() || monitor != null || onScreen) {
      throw new BadInputException("--replay touches no hardware, so name none.");
    }
    Exchange saved = Exchange.parse(file.toString(), UserFiles.read(file, Exchange.MAX_BYTES));
    Exchange now = MeterTrial.replay(saved);
    boolean same = now.results().equals(saved.results());
    findings.add(
        "Replay",
        same ? Health.WORKS : Health.BROKEN,
        same
            ? "The driver gives the saved results: " + listed(now.results())
            : "The saved results are: "
                + listed(saved.results())
                + "\n           The driver now gives: "
                + listed(now.results()));
    return now;
  }

  private static String listed(List<String> results) {
    return String.join("\n             ", results);
  }
}
