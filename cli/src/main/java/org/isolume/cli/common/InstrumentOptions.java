package org.isolume.cli.common;

import io.grpc.Channel;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Function;
import org.isolume.cli.help.FlagGroup;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.daemon.emulator.EmulatedAttendant;
import org.isolume.daemon.emulator.EmulatedScreen;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.external.ExternalRun;
import org.isolume.daemon.external.TerminalAttendant;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.daemon.meter.MeterRecords;
import org.isolume.daemon.meter.MeterSetup;
import org.isolume.daemon.meter.OpenMeter;
import org.isolume.daemon.meter.Operator;
import org.isolume.daemon.run.CalibrationRun;
import org.isolume.daemon.run.Progress;
import org.isolume.daemon.run.RunOptions;
import org.isolume.daemon.screen.Desktop;
import org.isolume.daemon.screen.MonitorScreen;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.RunPrompt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say which meter reads which display, real or emulated. */
@FlagGroup("The meter")
public final class InstrumentOptions {
  @FlagGroup(FlagGroup.USUAL)
  @Option(
      names = "--meter",
      required = true,
      paramLabel = "MODEL",
      description =
          "ls100, ca410, cr100, pr655, k10, mavo, mavospot, spotread (USB colorimeters) or manual.")
  private String model = "";

  @FlagGroup(FlagGroup.USUAL)
  @Option(
      names = "--port",
      paramLabel = "P",
      description =
          "The meter's serial port, from 'isolume meter ports'. For spotread, its number or serial port.")
  private String port = "";

  @FlagGroup(FlagGroup.USUAL)
  @Option(
      names = "--screen",
      paramLabel = "MONITOR",
      description =
          "The monitor to show the patches on: its number from 1, or its connector. For verify, external is a display that shows its own patterns.")
  private @Nullable String monitor;

  @Option(
      names = "--telescopic",
      description =
          "A real meter stands away from the screen and sees the room light. The default for ls100, pr655 and mavospot.")
  private boolean telescopic;

  @Option(
      names = "--contact",
      description = "A real meter shuts the room light out. The default for the others.")
  private boolean contact;

  @Option(
      names = "--ccmx",
      paramLabel = "FILE",
      description = "An ArgyllCMS correction matrix for this colorimeter and display.")
  private @Nullable Path ccmx;

  @Option(
      names = "--ccss",
      paramLabel = "FILE",
      description = "For spotread: ArgyllCMS spectral samples of this kind of display.")
  private @Nullable Path ccss;

  @Option(
      names = "--display-type",
      paramLabel = "CODE",
      description = "For spotread: its -y code for the display's technology.")
  private String displayType = "";

  @Option(
      names = "--warm-up",
      paramLabel = "MINUTES",
      description = "The longest to wait for white to stop drifting (default 30; 0 does not wait).")
  private double warmUpMinutes = 30;

  @Mixin private EmulationOptions emulation = new EmulationOptions();

  /** The settings of a run that do not come from these flags. */
  public record Plan(
      CheckRequest template,
      int bits,
      int uniformityPoints,
      boolean thorough,
      String meterName,
      @Nullable MeterRecords records) {}

  /** Measures with no stored correction, as comparing or correcting a meter needs. */
  public <T> T runUncorrected(Channel services, PrintWriter err, Function<CalibrationRun, T> work) {
    return run(
        new Plan(CheckRequest.getDefaultInstance(), 8, 0, false, "", null), services, err, work);
  }

  /** Sets the run up, passes it to {@code work}, and releases the meter and the screen. */
  public <T> T run(Plan plan, Channel services, PrintWriter err, Function<CalibrationRun, T> work) {
    if (isExternal()) {
      throw new BadInputException("An external screen can only be verified: use 'isolume verify'.");
    }
    MeterSetup setup = setup(plan.meterName(), plan.records());
    if (!(warmUpMinutes >= 0 && warmUpMinutes <= 240)) {
      throw new BadInputException(
          "--warm-up is from 0 to 240 minutes, not " + Text.number(warmUpMinutes) + ".");
    }
    RunOptions options =
        new RunOptions(
            Duration.ofSeconds(Math.round(60 * warmUpMinutes)),
            plan.uniformityPoints(),
            plan.thorough());
    Progress progress = new ProgressBar(err);
    if (emulation.isChosen()) {
      EmulatedScreen screen = emulation.screen(plan.bits());
      try (OpenMeter meter = MeterEmulator.open(setup, emulation.asSeen(screen))) {
        return work.apply(
            new CalibrationRun(screen, meter, true, services, plan.template(), progress, options));
      }
    }
    CheckRequest.Builder template = plan.template().toBuilder();
    template.getInputBuilder().setGeometry(geometry(setup.model()));
    try (LateScreen screen = new LateScreen(monitor);
        OpenMeter meter = setup.open(operator(setup.model(), screen))) {
      if (plan.bits() != 8 && !screen.get().hasVideoLut()) {
        throw new BadInputException(
            "This monitor has no video LUT that Isolume can load, so it needs --bits 8.");
      }
      return work.apply(
          new CalibrationRun(
              screen.get(), meter, false, services, template.build(), progress, options));
    }
  }

  /** Whether the display shows its own patterns, which a person changes. */
  public boolean isExternal() {
    return "external".equalsIgnoreCase(monitor);
  }

  /** Sets up a run in which a person works the display, and releases the meter after it. */
  public <T> T runGuided(String meterName, PrintWriter err, Function<ExternalRun, T> work) {
    MeterSetup setup = setup(meterName, MeterRecords.ofUser());
    MeterGeometry geometry = geometry(setup.model());
    if (emulation.isChosen()) {
      EmulatedScreen screen = emulation.screen(8);
      EmulatedAttendant person = new EmulatedAttendant(screen, err::println);
      boolean seesRoom = geometry == MeterGeometry.METER_GEOMETRY_TELESCOPIC;
      try (OpenMeter meter =
          MeterEmulator.open(setup, person.watching(emulation.asSeen(screen), seesRoom))) {
        return work.apply(new ExternalRun(meter, true, geometry, person));
      }
    }
    TerminalAttendant person = new TerminalAttendant(System.in, err);
    try (OpenMeter meter = setup.open(person)) {
      return work.apply(new ExternalRun(meter, false, geometry, person));
    }
  }

  private MeterSetup setup(String name, @Nullable MeterRecords records) {
    MeterSetup setup =
        new MeterSetup(MeterModel.named(model), port, displayType, ccmx, ccss, name, records);
    if (emulation.isChosen() ? !port.isEmpty() : port.isEmpty() && setup.model().needsPort()) {
      throw new BadInputException(
          "Give either --port, for a real meter, or --emulate. 'isolume meter ports' lists the ports.");
    }
    if (contact && telescopic) {
      throw new BadInputException("Give --contact or --telescopic, not both.");
    }
    return setup;
  }

  private MeterGeometry geometry(MeterModel meter) {
    return contact
        ? MeterGeometry.METER_GEOMETRY_CONTACT
        : telescopic ? MeterGeometry.METER_GEOMETRY_TELESCOPIC : meter.geometry();
  }

  /**
   * The patches may hide the terminal, so people are asked on the screen, and scripts on a pipe.
   */
  private static Operator operator(MeterModel model, LateScreen screen) {
    return model == MeterModel.MANUAL && !ProgressBar.onTerminal() ? Operator.atTerminal() : screen;
  }

  /** A screen that opens on first use, so that a missing meter never leaves the desktop covered. */
  private static final class LateScreen implements Operator, AutoCloseable {
    private final @Nullable String monitor;
    private @Nullable MonitorScreen screen;

    LateScreen(@Nullable String monitor) {
      this.monitor = monitor;
    }

    MonitorScreen get() {
      if (screen == null) {
        screen = Desktop.openScreen(monitor);
      }
      return screen;
    }

    @Override
    public String ask(String question) {
      return get().ask(question);
    }

    @Override
    public String ask(RunPrompt prompt) {
      return get().ask(prompt);
    }

    @Override
    public void close() {
      if (screen != null) {
        screen.close();
      }
    }
  }
}
