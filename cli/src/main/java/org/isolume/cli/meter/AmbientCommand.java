package org.isolume.cli.meter;

import java.util.concurrent.Callable;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.InstrumentOptions;
import org.isolume.cli.common.Output;
import org.isolume.core.Text;
import org.isolume.v1.Ambient;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume meter ambient}. */
@Command(
    name = "ambient",
    description =
        "Measure the room light on a screen that you switch off, and its reflection coefficient.")
final class AmbientCommand implements Callable<Integer> {
  @Mixin private InstrumentOptions instrument = new InstrumentOptions();

  @Option(
      names = "--meter-name",
      paramLabel = "NAME",
      description = "Apply what is stored under this name (default: found by the serial number).")
  private String meterName = "";

  @Option(
      names = "--lux",
      paramLabel = "E",
      description = "Room light that falls on the screen, for the reflection coefficient.")
  private @Nullable Double illuminanceLux;

  @Mixin private LuxMeterOptions luxMeter = new LuxMeterOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    Ambient ambient =
        luxMeter.with(
            illuminanceLux,
            room -> instrument.runGuided(meterName, output.err(), run -> run.roomLight(room)));
    output.print(ambient, () -> summary(ambient));
    return ExitStatus.OK;
  }

  private static String summary(Ambient ambient) {
    String reflected = Text.number(ambient.getReflectedLuminance());
    String coefficient = Text.number(ambient.getReflectionCoefficient());
    return "Reflected room light: "
        + reflected
        + " cd/m² (--ambient "
        + reflected
        + ")\n"
        + (ambient.hasReflectionCoefficient()
            ? "Reflection coefficient: "
                + coefficient
                + " cd/m² per lux (--reflection "
                + coefficient
                + ")"
            : "");
  }
}
