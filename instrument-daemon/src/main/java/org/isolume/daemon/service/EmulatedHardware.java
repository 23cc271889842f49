package org.isolume.daemon.service;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.calibration.VideoLut;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.emulator.EmulatedScreen;
import org.isolume.daemon.emulator.MeasuredPanel;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.meter.MeterSetup;
import org.isolume.daemon.meter.OpenMeter;
import org.isolume.daemon.meter.RoomLightMeter;
import org.isolume.daemon.screen.MonitorWindow;
import org.isolume.daemon.screen.Notice;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.MonitorSettings;

/** Emulated panels and meters, for trials on a machine that has neither. */
final class EmulatedHardware implements Hardware {
  /** Deep enough to show a table of any depth as it is. */
  private static final int BITS = 16;

  private final Path data;
  private final Settings.Emulation emulation;
  private final List<AttachedDisplay> displays = new ArrayList<>();
  private final Map<String, EmulatedScreen> screens = new HashMap<>();

  EmulatedHardware(Settings settings, Settings.Emulation emulation) {
    this.emulation = emulation;
    data = settings.data();
    for (String panel : emulation.panels()) {
      int number = displays.size() + 1;
      String serial =
          Text.format("%08X-%d", settings.workstation().getHostName().hashCode(), number);
      AttachedDisplay display =
          AttachedDisplay.newBuilder()
              .setKey("EMU-" + serial + "@EMU-" + number)
              .setConnector("EMU-" + number)
              .setManufacturer("EMU")
              .setModel("Emulated " + Path.of(panel).getFileName())
              .setSerialNumber(serial)
              .setEmulated(true)
              .build();
      EmulatedScreen.Noise typical = EmulatedScreen.Noise.TYPICAL;
      displays.add(display);
      screens.put(
          display.getKey(),
          new EmulatedScreen(
              MeasuredPanel.named(panel),
              BITS,
              new EmulatedScreen.Noise(typical.share(), typical.dark(), number)));
    }
  }

  @Override
  public List<AttachedDisplay> displays() {
    return List.copyOf(displays);
  }

  @Override
  public VideoLut table(String key) {
    return VideoLuts.ofRamps(VideoLuts.toRamps(screen(key).table(), 256));
  }

  @Override
  public void load(String key, VideoLut table) {
    screen(key).load(table);
  }

  @Override
  public Bench bench(String key, MeterSetup meter) {
    OpenMeter open = MeterEmulator.open(meter, screen(key));
    return new Bench(
        screen(key),
        open,
        true,
        MonitorSettings::getDefaultInstance,
        () -> {},
        new DisplayFolder(data, key).claim()::close);
  }

  @Override
  public Optional<Notice> notice(String key, String accept, String decline) {
    return Optional.empty();
  }

  @Override
  public MonitorWindow window(String key) {
    throw new BadInputException("An emulated display has no screen to look at.");
  }

  @Override
  public Optional<RoomLightMeter> openRoomLightMeter() {
    return Optional.ofNullable(emulation.illuminanceLux())
        .map(lux -> RoomLightMeter.connect(MeterEmulator.roomLight(() -> lux)));
  }

  @Override
  public void close() {}

  private EmulatedScreen screen(String key) {
    return Objects.requireNonNull(screens.get(key));
  }
}
