package org.isolume.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.Optional;
import org.isolume.daemon.config.ConfigFile;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.meter.MeterException;
import org.isolume.daemon.meter.RoomLightMeter;
import org.isolume.daemon.store.Spool;
import org.isolume.v1.EventAck;
import org.isolume.v1.WorkstationEvent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RoomWatchTest {
  private boolean unplugged;

  @Test
  void aMeterThatStopsIsReportedOnceAndSoIsItsReturn(@TempDir Path data) {
    RoomLightMeter meter =
        new RoomLightMeter() {
          @Override
          public double illuminanceLux() {
            if (unplugged) {
              throw new MeterException("It is unplugged.");
            }
            return 20;
          }

          @Override
          public void close() {}
        };
    Hardware hardware =
        (Hardware)
            Proxy.newProxyInstance(
                Hardware.class.getClassLoader(),
                new Class<?>[] {Hardware.class},
                (proxy, method, args) -> Optional.of(meter));
    ConfigFile file = new ConfigFile();
    file.set("data", data.toString());
    Spool spool = new Spool(data.resolve("spool"));
    RoomWatch room = new RoomWatch(hardware, Settings.of(file), spool);

    room.read();
    unplugged = true;
    assertThatThrownBy(room::read).isInstanceOf(MeterException.class);
    assertThatThrownBy(room::read).isInstanceOf(MeterException.class);
    assertThat(room.illuminanceLux()).isEmpty();
    unplugged = false;
    room.read();
    room.read();

    assertThat(spool.after(EventAck.getDefaultInstance()).getEventsList())
        .map(WorkstationEvent::getRoomLight)
        .map(light -> light.getIlluminanceLux() + " " + light.getFault())
        .containsExactly("20.0 ", "0.0 It is unplugged.", "20.0 ");
  }
}
