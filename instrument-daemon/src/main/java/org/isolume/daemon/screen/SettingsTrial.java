package org.isolume.daemon.screen;

import java.util.function.Supplier;
import org.isolume.daemon.ddc.Backlight;
import org.isolume.daemon.ddc.DdcException;
import org.isolume.daemon.ddc.MonitorControl;
import org.isolume.daemon.ddc.SettingsMessages;
import org.isolume.daemon.meter.RunCancelledException;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.v1.MonitorSettings;

/**
 * A monitor's own settings for the length of a run: what they are, and a transaction on the
 * brightness.
 *
 * <p>The previous brightness is written to the display's folder before the first change. Unless the
 * new one is kept it is restored: by {@link #close}, by a shutdown hook if the process is stopped,
 * or, if it is killed, when Isolume next reads the monitor. The state is guarded by this object's
 * monitor, because the hook runs beside the run's thread.
 */
final class SettingsTrial implements AutoCloseable {
  private final MonitorControl control;
  private final DisplayFolder folder;
  private final Thread atExit = new Thread(this::end);
  private MonitorSettings settings = MonitorSettings.getDefaultInstance();
  private String problem = "";
  private boolean byHand;
  private boolean stale;
  private boolean over;

  /** Reads the settings. The caller must hold the folder's {@code Claim}. */
  SettingsTrial(MonitorControl control, DisplayFolder folder) {
    this.control = control;
    this.folder = folder;
    restore();
    refresh(control::read);
    Runtime.getRuntime().addShutdownHook(atExit);
  }

  Backlight.Setting brightness() {
    return control.brightness();
  }

  synchronized int setBrightness(int value) {
    noteBrightness();
    int held = control.setBrightness(value);
    stale = true;
    return held;
  }

  /** A person is about to turn the control. That can be undone only on a monitor that answers. */
  synchronized void handOver() {
    if (!byHand) {
      byHand = true;
      try {
        noteBrightness();
      } catch (DdcException e) {
        folder.noteBrightnessUnknown(true);
      }
    }
    stale = true;
  }

  /** As last read; empty of values when the monitor does not answer. */
  synchronized MonitorSettings settings() {
    if (stale) {
      refresh(control::poll);
    }
    return settings;
  }

  synchronized String note() {
    String known = MonitorControl.describe(settings());
    return known.isEmpty()
        ? "The monitor's own settings were not recorded. " + problem
        : "The monitor's own settings, by DDC/CI: " + known + ".";
  }

  /** Readings from before and after a change describe no one display. */
  synchronized void requireSame() {
    MonitorSettings before = settings();
    if (!before.equals(MonitorSettings.getDefaultInstance())) {
      refresh(control::poll);
      String change = SettingsMessages.change(before, settings);
      if (!change.isEmpty()) {
        throw new ScreenException(
            "The monitor's settings changed during the run: " + change + ". Measure again.");
      }
    }
  }

  synchronized void keep() {
    folder.clearBrightnessRollback();
    folder.noteBrightnessUnknown(false);
  }

  /** What cannot be restored now stays noted, and is tried again later. */
  synchronized void restore() {
    if (folder.brightnessRollback().isPresent()) {
      stale = true;
      try {
        Desktop.restoreBrightness(control, folder);
      } catch (DdcException e) {
        folder.noteBrightnessUnknown(true);
      }
    }
  }

  @Override
  public void close() {
    try {
      end();
    } finally {
      try {
        Runtime.getRuntime().removeShutdownHook(atExit);
      } catch (IllegalStateException e) {
        // The process is already stopping, and the hook finds nothing left to do.
      }
    }
  }

  private synchronized void end() {
    if (!over) {
      over = true;
      restore();
    }
  }

  private void noteBrightness() {
    if (over) {
      throw new RunCancelledException();
    }
    if (folder.brightnessRollback().isEmpty()) {
      folder.noteBrightnessRollback(control.brightness().now());
    }
  }

  /** A brightness that was changed and then not read is unknown, and not the old one. */
  private void refresh(Supplier<MonitorSettings> reading) {
    if (stale) {
      settings = settings.toBuilder().clearBrightness().build();
    }
    stale = false;
    try {
      settings = SettingsMessages.merged(settings, reading.get());
    } catch (DdcException e) {
      problem = String.valueOf(e.getMessage());
    }
  }
}
