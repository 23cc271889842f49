package org.isolume.daemon.service;

import java.time.Duration;
import java.util.Optional;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.meter.MeterException;
import org.isolume.daemon.meter.RoomLightMeter;
import org.isolume.daemon.store.Spool;
import org.isolume.v1.Ambient;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.RoomLightReading;
import org.isolume.v1.WorkstationEvent;
import org.jspecify.annotations.Nullable;

/** The monitor of the room's illuminance, when there is a meter for it. */
final class RoomWatch implements AutoCloseable {
  private static final Duration REPEAT = Duration.ofMinutes(15);
  private static final double CHANGE = 0.1;
  private static final double DARK_CHANGE_LUX = 0.5;

  private final Hardware hardware;
  private final Settings settings;
  private final Spool spool;
  private @Nullable RoomLightMeter meter;
  private volatile @Nullable Double illuminanceLux;
  private double reportedLux;
  private boolean faultReported;
  private long repeatAt = System.nanoTime();

  RoomWatch(Hardware hardware, Settings settings, Spool spool) {
    this.hardware = hardware;
    this.settings = settings;
    this.spool = spool;
  }

  /** Returns the latest illuminance; empty, and never a stale value, without a working meter. */
  Optional<Double> illuminanceLux() {
    return Optional.ofNullable(illuminanceLux);
  }

  /** The room light for a run that starts now. A broken meter stops it, unless lux is set too. */
  Ambient ambient() {
    Ambient.Builder ambient = settings.room().stated().toBuilder();
    try {
      read();
    } catch (MeterException e) {
      if (!ambient.hasIlluminanceLux()) {
        throw new MeterException("The room light is unknown. " + e.getMessage(), e);
      }
    }
    illuminanceLux().ifPresent(ambient::setIlluminanceLux);
    return ambient.build();
  }

  /** After a fault the meter is opened afresh, so one that is plugged in again comes back. */
  synchronized void read() {
    try {
      if (meter == null) {
        meter = hardware.openRoomLightMeter().orElse(null);
      }
      if (meter != null) {
        report(meter.illuminanceLux(), meter.identity());
      }
    } catch (MeterException e) {
      close();
      reportFault(e);
      throw e;
    }
  }

  @Override
  public synchronized void close() {
    illuminanceLux = null;
    if (meter != null) {
      meter.close();
      meter = null;
    }
  }

  private void reportFault(MeterException fault) {
    if (!faultReported) {
      spool.append(
          WorkstationEvent.newBuilder()
              .setRoomLight(RoomLightReading.newBuilder().setFault(RunExecutor.why(fault))));
      faultReported = true;
    }
  }

  private void report(double lux, MeterIdentity by) {
    illuminanceLux = lux;
    if (faultReported
        || System.nanoTime() - repeatAt >= 0
        || Math.abs(lux - reportedLux) > Math.max(CHANGE * reportedLux, DARK_CHANGE_LUX)) {
      MeterIdentity.Builder identity = by.toBuilder().setEmulated(settings.emulation() != null);
      spool.append(
          WorkstationEvent.newBuilder()
              .setRoomLight(
                  RoomLightReading.newBuilder().setIlluminanceLux(lux).setMeter(identity)));
      reportedLux = lux;
      faultReported = false;
      repeatAt = System.nanoTime() + REPEAT.toNanos();
    }
  }
}
