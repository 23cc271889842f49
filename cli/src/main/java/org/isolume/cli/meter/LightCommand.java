package org.isolume.cli.meter;

import java.util.concurrent.Callable;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.cli.help.FlagGroup;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.meter.RoomLightMeter;
import org.isolume.daemon.meter.RoomLightModel;
import org.isolume.v1.Ambient;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume meter light}. */
@Command(name = "light", description = "Read the room light from an illuminance meter.")
final class LightCommand implements Callable<Integer> {
  @Option(
      names = "--meter",
      paramLabel = "MODEL",
      description =
          "cl200a (the default), mavo for a Gossen MAVOLUX, or spotread for a colorimeter's diffuser.")
  private String name = "cl200a";

  @Option(names = "--port", paramLabel = "P", description = "The meter's serial port.")
  private String port = "";

  @FlagGroup(FlagGroup.EMULATOR)
  @Option(
      names = "--emulate",
      paramLabel = "LUX",
      description = "Emulate the meter, in a room this bright.")
  private @Nullable Double emulatedLux;

  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    RoomLightModel model = RoomLightModel.named(name);
    Double emulated = emulatedLux;
    if (emulated == null ? port.isEmpty() && model != RoomLightModel.SPOTREAD : !port.isEmpty()) {
      throw new BadInputException("Give either --port, for a real meter, or --emulate.");
    }
    try (RoomLightMeter meter =
        emulated == null
            ? model.open(port)
            : model.connect(MeterEmulator.roomLight(model, () -> emulated))) {
      double lux = meter.illuminanceLux();
      output.print(
          Ambient.newBuilder().setIlluminanceLux(lux),
          () -> Text.number(lux) + " lux" + (emulated == null ? "" : " (emulated)"));
      return ExitStatus.OK;
    }
  }
}
