package org.isolume.daemon.meter;

import org.isolume.v1.MeterIdentity;
import org.isolume.v1.RunPrompt;

/** A meter with its corrections applied, held exclusively until it is closed. */
public final class OpenMeter implements Meter, AutoCloseable {
  private final Meter meter;
  private final Runnable release;

  OpenMeter(Meter meter, Runnable release) {
    this.meter = meter;
    this.release = release;
  }

  @Override
  public String name() {
    return meter.name();
  }

  @Override
  public Light read() {
    return meter.read();
  }

  @Override
  public Light read(RunPrompt prompt) {
    return meter.read(prompt);
  }

  @Override
  public String serialNumber() {
    return meter.serialNumber();
  }

  @Override
  public MeterIdentity identity() {
    return meter.identity();
  }

  @Override
  public boolean isManual() {
    return meter.isManual();
  }

  @Override
  public void close() {
    release.run();
  }
}
