package org.isolume.cli.meter;

import java.util.function.Function;
import org.isolume.cli.help.FlagGroup;
import org.isolume.daemon.external.ExternalRun.Illuminance;
import org.isolume.daemon.meter.RoomLightMeter;
import org.isolume.daemon.meter.RoomLightModel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that name a room light meter. */
@FlagGroup("Room light")
public final class LuxMeterOptions {
  @Option(
      names = "--lux-port",
      paramLabel = "P",
      description = "Read --lux from a room light meter on this serial port.")
  private String port = "";

  @Option(
      names = "--lux-meter",
      paramLabel = "MODEL",
      description =
          "The meter on --lux-port: cl200a (the default), mavo, or spotread, which needs no port.")
  private String model = "cl200a";

  public boolean isGiven() {
    return !port.isEmpty() || RoomLightModel.named(model) == RoomLightModel.SPOTREAD;
  }

  public RoomLightMeter open() {
    return RoomLightModel.named(model).open(port);
  }

  /** Passes the meter's or the stated illuminance to {@code work}, and releases the meter. */
  public <T> T with(@Nullable Double statedLux, Function<Illuminance, T> work) {
    if (!isGiven()) {
      return work.apply(new Illuminance(statedLux, null));
    }
    try (RoomLightMeter meter = open()) {
      return work.apply(new Illuminance(statedLux, meter::illuminanceLux));
    }
  }
}
