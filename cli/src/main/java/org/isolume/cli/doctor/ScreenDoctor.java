package org.isolume.cli.doctor;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.ddc.DdcException;
import org.isolume.daemon.ddc.MonitorControl;
import org.isolume.daemon.exchange.MeterTrial;
import org.isolume.daemon.screen.Desktop;
import org.isolume.daemon.screen.MonitorScreen;
import org.isolume.daemon.screen.ScreenException;
import org.isolume.daemon.store.DurableFiles;
import org.isolume.daemon.store.StorageException;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.DoctorReport.Health;
import org.jspecify.annotations.Nullable;

/**
 * Tries the monitors' patch windows, video LUTs and DDC/CI, and leaves each as it was.
 *
 * @param monitor as {@code --screen} gives it; null for all
 */
record ScreenDoctor(Findings findings, @Nullable String monitor) {
  private static final Duration SETTLING = Duration.ofSeconds(1);

  /** White through this table is a quarter dimmer, or more, on any likely panel. */
  private static final VideoLut DIMMER = new VideoLut(List.of(Rgb.BLACK, Rgb.gray(0.8)));

  void examine() {
    try (Desktop desktop = Desktop.open(DurableFiles.userFolder())) {
      List<AttachedDisplay> displays;
      try {
        displays = desktop.displays();
      } catch (ScreenException e) {
        findings.add(
            "Video LUT and DDC/CI",
            Health.LIMITED,
            e.getMessage() + " A calibration cannot be loaded here; its files can still be made.");
        window("Patch window", monitor, "");
        return;
      }
      if (monitor != null || displays.isEmpty()) {
        displays = List.of(Desktop.choose(displays, monitor));
      }
      displays.forEach(display -> examine(desktop, display));
    }
  }

  /** Shows by light that the meter sees the patches, and that the video LUT reaches the panel. */
  void measure(MeterTrial.Probe meter) {
    try (MonitorScreen screen = Desktop.openScreen(monitor)) {
      screen.show(Rgb.WHITE);
      screen.prompt("Put the meter on the white patch, and press Enter.");
      double white = read(screen, Rgb.WHITE, meter);
      double black = read(screen, Rgb.BLACK, meter);
      boolean sees = black < white / 2;
      findings.add(
          "Meter on the screen",
          sees ? Health.WORKS : Health.BROKEN,
          Text.format("White is %s and black %s cd/m².", Text.number(white), Text.number(black))
              + (sees ? "" : " Put it on the middle of the monitor that shows the patches."));
      if (sees && screen.hasVideoLut()) {
        VideoLut previous = screen.table();
        double dimmed;
        try {
          screen.load(previous.followedBy(DIMMER));
          dimmed = read(screen, Rgb.WHITE, meter);
        } finally {
          screen.restore(previous);
        }
        boolean acts = dimmed < 0.9 * white;
        findings.add(
            "Video LUT, by the meter",
            acts ? Health.WORKS : Health.BROKEN,
            "A dimmer table took white to "
                + Text.number(dimmed)
                + " cd/m²"
                + (acts
                    ? "."
                    : ", so it does not reach the panel. Turn off HDR and the system's colour management, and use no remote session."));
      }
    } catch (ScreenException | StorageException | BadInputException e) {
      findings.add("Meter on the screen", Health.BROKEN, String.valueOf(e.getMessage()));
    }
  }

  private void examine(Desktop desktop, AttachedDisplay display) {
    String key = display.getKey();
    String name = (display.getConnector() + " " + display.getModel()).strip();
    window("Patch window on " + name, key, " It takes " + desktop.bits(key) + "-bit patches.");
    videoLut(desktop, key, "Video LUT of " + name);
    MonitorControl control = desktop.control(key);
    try {
      findings.add("DDC/CI of " + name, Health.WORKS, MonitorControl.describe(control.read()));
    } catch (DdcException e) {
      findings.add("DDC/CI of " + name, Health.LIMITED, String.valueOf(e.getMessage()));
    }
    findings.addMonitorExchange(control.exchange());
  }

  private void videoLut(Desktop desktop, String key, String part) {
    Optional<String> unwatched = desktop.unwatched();
    try {
      Optional<String> bypass = desktop.bypass(key);
      if (bypass.isPresent()) {
        findings.add(part, Health.BROKEN, bypass.get());
      } else if (unwatched.isPresent()) {
        desktop.table(key);
        findings.add(
            part,
            Health.LIMITED,
            unwatched.get() + " Tables go to colord, and only a meter can show that they act.");
      } else {
        desktop.tryVideoLut(key);
        findings.add(
            part, Health.WORKS, "A table was loaded and read back, and the previous one restored.");
      }
    } catch (ScreenException | StorageException | BadInputException e) {
      findings.add(
          part,
          unwatched.isPresent() ? Health.LIMITED : Health.BROKEN,
          String.valueOf(e.getMessage()));
    }
  }

  private void window(String part, @Nullable String which, String more) {
    try (MonitorScreen screen = Desktop.openScreen(which)) {
      // A run shows a disturbed patch again too.
      boolean disturbed = true;
      for (int tried = 0; tried < 3 && disturbed; tried++) {
        screen.show(Rgb.gray(0.5));
        screen.pause(SETTLING);
        disturbed = screen.disturbed();
      }
      findings.add(
          part,
          disturbed ? Health.BROKEN : Health.WORKS,
          disturbed
              ? "The patch is covered, or the pointer crosses it. Close windows that stay on top, and leave the mouse alone."
              : "It fills the monitor." + more);
    } catch (ScreenException | StorageException | BadInputException e) {
      findings.add(part, Health.BROKEN, String.valueOf(e.getMessage()));
    }
  }

  private static double read(MonitorScreen screen, Rgb patch, MeterTrial.Probe meter) {
    screen.show(patch);
    screen.pause(SETTLING);
    return meter.read();
  }
}
