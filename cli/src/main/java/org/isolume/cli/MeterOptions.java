package org.isolume.cli;

import io.grpc.Channel;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.display.Display;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.readings.ReadOptions;
import org.isolume.core.readings.ReadingsReader;
import org.isolume.daemon.CalibrationRun;
import org.isolume.daemon.PatchWindow;
import org.isolume.daemon.emulator.EmulatedScreen;
import org.isolume.daemon.emulator.MeasuredPanel;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.meter.Line;
import org.isolume.daemon.meter.Meter;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.ReportFormat;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that set a measuring run up: the meter, the display, the room and the policy. */
final class MeterOptions {
  @Option(
      names = "--meter",
      required = true,
      paramLabel = "MODEL",
      description = "ls100, ca410, cr100, pr655, k10, spotread or manual.")
  private MeterModel model = MeterModel.LS100;

  @Option(names = "--port", paramLabel = "P", description = "The meter's serial port.")
  private @Nullable String port;

  @Option(
      names = "--screen",
      paramLabel = "N",
      description = "With --port: the monitor to show the patches on, from 1.")
  private @Nullable Integer screenNumber;

  @Option(
      names = "--telescopic",
      description =
          "With --port: the meter stands away from the screen and sees the room light. The LS-100's default.")
  private boolean telescopic;

  @Option(
      names = "--contact",
      description = "With --port: the meter shuts the room light out. The CA-410's default.")
  private boolean contact;

  @Option(
      names = "--emulate",
      paramLabel = "PANEL",
      description =
          "Emulate the meter and a display: srgb, gamma3.5, gamma2.2, gamma1.8, gsdf or a file of readings.")
  private @Nullable String panel;

  @Option(names = "--seed", paramLabel = "N", description = "The seed of the emulator's noise.")
  private long seed = EmulatedScreen.Noise.TYPICAL.seed();

  @Mixin private PolicyOptions policy = new PolicyOptions();
  @Mixin private AmbientOptions ambient = new AmbientOptions();

  /** Sets the run up, hands it to the work, and lets go of the meter. */
  <T> T run(int bits, Channel services, PrintWriter err, Function<CalibrationRun, T> work) {
    String name = panel;
    if ((port == null) == (name == null)) {
      throw new BadInputException("Give either --port, for a real meter, or --emulate.");
    }
    CheckRequest.Builder template =
        policy
            .toRequest()
            .addReportFormats(ReportFormat.REPORT_FORMAT_HTML)
            .addReportFormats(ReportFormat.REPORT_FORMAT_PDF);
    template.getInputBuilder().setAmbient(ambient.toMessage());
    if (name == null) {
      if (bits != 8) {
        throw new BadInputException("The patch window draws 8 bits, so --port needs --bits 8.");
      }
      if (contact && telescopic) {
        throw new BadInputException("Give --contact or --telescopic, not both.");
      }
      template
          .getInputBuilder()
          .setGeometry(
              contact || (!telescopic && model != MeterModel.LS100)
                  ? MeterGeometry.METER_GEOMETRY_CONTACT
                  : MeterGeometry.METER_GEOMETRY_TELESCOPIC);
      try (Line line = model.openPort(Objects.requireNonNull(port))) {
        Meter meter = model.connect(line);
        try (PatchWindow window = PatchWindow.open(screenNumber)) {
          return work.apply(
              new CalibrationRun(
                  window, meter, false, services, template.build(), new ProgressBar(err)));
        }
      }
    }
    EmulatedScreen.Noise typical = EmulatedScreen.Noise.TYPICAL;
    EmulatedScreen screen =
        new EmulatedScreen(
            panel(name), bits, new EmulatedScreen.Noise(typical.share(), typical.dark(), seed));
    try (Line line = MeterEmulator.of(model, screen)) {
      return work.apply(
          new CalibrationRun(
              screen, model.connect(line), true, services, template.build(), new ProgressBar(err)));
    }
  }

  private static Display panel(String name) {
    if (IdealPanel.named(name).isPresent()) {
      return IdealPanel.named(name).orElseThrow();
    }
    Path file = Path.of(name);
    if (!Files.exists(file)) {
      throw new BadInputException(
          "--emulate takes srgb, gamma3.5, gamma2.2, gamma1.8, gsdf or a file of readings, and "
              + Text.quote(name)
              + " is none.");
    }
    return MeasuredPanel.of(
        ReadingsReader.read(
            UserFiles.nameOf(file),
            UserFiles.read(file, ReadingsOptions.MAX_BYTES),
            ReadOptions.NONE));
  }
}
