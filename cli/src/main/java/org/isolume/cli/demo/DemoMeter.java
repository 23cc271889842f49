package org.isolume.cli.demo;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.isolume.core.color.Xyz;
import org.isolume.daemon.emulator.LightSource;
import org.isolume.daemon.meter.Meter;
import org.isolume.daemon.meter.MeterException;
import org.isolume.v1.MeterIdentity;

/** An emulated meter that takes a while over each reading, so that a run can be watched. */
record DemoMeter(LightSource screen, MeterIdentity identity, Duration pace) implements Meter {
  @Override
  public String name() {
    return identity.getModel();
  }

  @Override
  public Light read() {
    try {
      TimeUnit.MILLISECONDS.sleep(pace.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new MeterException("The emulated meter was stopped.");
    }
    Xyz light = screen.look();
    return new Light(light.y(), light.chromaticity());
  }
}
