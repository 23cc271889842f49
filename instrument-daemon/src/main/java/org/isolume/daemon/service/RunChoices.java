package org.isolume.daemon.service;

import org.isolume.core.BadInputException;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.meter.MeterFinder;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.daemon.meter.MeterSetup;
import org.isolume.v1.Ambient;
import org.isolume.v1.FindMetersResponse;
import org.isolume.v1.MeterChoice;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.StartRunRequest;
import org.jspecify.annotations.Nullable;

/**
 * The meter and the room light of one run: the configuration's, unless the person who starts it
 * gives them.
 *
 * @param ambient empty unless the person gave it
 * @param placeMeter whether the run first waits for the meter to be put on a target
 */
record RunChoices(
    @Nullable MeterSetup meter, MeterGeometry geometry, Ambient ambient, boolean placeMeter) {
  private static final int MAX_NAME = 60;

  static RunChoices of(Settings settings, StartRunRequest request) {
    if (!request.getAmbient().equals(Ambient.getDefaultInstance()) && hasRoomLight(settings)) {
      throw new BadInputException(
          "This workstation's configuration gives the room light, so leave it out.");
    }
    MeterSetup meter = settings.measuring().meter();
    MeterGeometry geometry = settings.measuring().geometry();
    if (request.hasMeter()) {
      MeterSetup chosen = setup(request.getMeter(), meter, settings.emulation() != null);
      if (request.getMeter().getGeometry() != MeterGeometry.METER_GEOMETRY_UNSPECIFIED) {
        geometry = request.getMeter().getGeometry();
      } else if (meter == null || meter.model() != chosen.model()) {
        geometry = chosen.model().geometry();
      }
      meter = chosen;
    }
    return new RunChoices(meter, geometry, request.getAmbient(), request.getPlaceMeter());
  }

  /** What a person can choose from, with the configured meter first. */
  static FindMetersResponse offer(Settings settings) {
    FindMetersResponse.Builder offer =
        settings.emulation() == null ? MeterFinder.search() : FindMetersResponse.newBuilder();
    MeterSetup meter = settings.measuring().meter();
    if (meter != null) {
      FindMetersResponse.Meter.Builder own =
          MeterFinder.describe(meter.model(), meter.port()).setNeedsPort(false);
      own.getChoiceBuilder().setGeometry(settings.measuring().geometry());
      own.setTitle(
          own.getTitle() + (settings.emulation() == null ? ", as configured" : ", emulated"));
      offer.addFound(0, own);
    }
    return offer.setRoomLightConfigured(hasRoomLight(settings)).build();
  }

  /** Tells the person how the meter goes on the target. */
  String placing() {
    return (geometry == MeterGeometry.METER_GEOMETRY_TELESCOPIC
            ? "Aim the meter squarely at the middle of the target, and fix it there."
            : "Put the meter flat on the middle of the target, without pressing.")
        + " Set the room's lights as for reading. Leave both so until the run ends.";
  }

  private static boolean hasRoomLight(Settings settings) {
    return !settings.room().stated().equals(Ambient.getDefaultInstance());
  }

  private static MeterSetup setup(
      MeterChoice choice, @Nullable MeterSetup configured, boolean emulated) {
    MeterModel model = MeterModel.named(choice.getModel());
    MeterIdentity typedFrom =
        MeterIdentity.newBuilder()
            .setModel(oneLine(choice.getTypedFrom().getModel()))
            .setSerialNumber(oneLine(choice.getTypedFrom().getSerialNumber()))
            .build();
    if (model.needsPort() && choice.getPort().isEmpty() && !emulated) {
      throw new BadInputException("Choose the port that the meter is plugged into.");
    }
    return (configured != null && configured.model() == model
            ? configured
            : MeterSetup.of(choice.getModel(), ""))
        .with(choice.getPort(), typedFrom);
  }

  private static String oneLine(String name) {
    if (name.length() > MAX_NAME || name.chars().anyMatch(Character::isISOControl)) {
      throw new BadInputException(
          "A meter's model and serial number are each one line of at most "
              + MAX_NAME
              + " characters.");
    }
    return name.strip();
  }
}
