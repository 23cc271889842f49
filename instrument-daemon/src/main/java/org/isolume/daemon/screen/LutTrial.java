package org.isolume.daemon.screen;

import org.isolume.core.calibration.VideoLut;
import org.isolume.daemon.run.RunCancelledException;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.daemon.store.VideoLuts;

/**
 * A monitor's video LUT while a run has it. Whatever is loaded is read back, and the table from
 * before returns unless a new one is kept: at once, when the process is stopped, or, when it is
 * killed, as soon as Isolume next looks at the monitor.
 */
final class LutTrial implements AutoCloseable {
  private final Desktop desktop;
  private final String key;
  private final DisplayFolder folder;
  private final Thread atExit = new Thread(this::rollBack);
  private VideoLut settled;
  private VideoLut loaded;
  private boolean onTrial;
  private boolean over;

  /** The caller holds the folder's claim. */
  LutTrial(Desktop desktop, String key, DisplayFolder folder) {
    this.desktop = desktop;
    this.key = key;
    this.folder = folder;
    folder.rollback().ifPresent(table -> desktop.load(key, table));
    folder.clearRollback();
    settled = desktop.table(key);
    loaded = settled;
    Runtime.getRuntime().addShutdownHook(atExit);
  }

  synchronized VideoLut table() {
    return loaded;
  }

  synchronized void load(VideoLut table) {
    if (over) {
      throw new RunCancelledException();
    }
    if (!onTrial) {
      folder.noteRollback(settled);
      onTrial = true;
    }
    loaded = table;
    desktop.load(key, table);
  }

  /** Ends the trial with this table. */
  synchronized void settle(VideoLut table) {
    desktop.load(key, table);
    loaded = table;
    settled = table;
    folder.clearRollback();
    onTrial = false;
  }

  /** Loads the table again if something has overwritten it, and says whether it had. */
  synchronized boolean mend() {
    boolean overwritten = !over && !VideoLuts.holds(desktop.table(key), loaded);
    if (overwritten) {
      desktop.load(key, loaded);
    }
    return overwritten;
  }

  @Override
  public void close() {
    try {
      rollBack();
    } finally {
      try {
        Runtime.getRuntime().removeShutdownHook(atExit);
      } catch (IllegalStateException e) {
        // The process is already stopping, and the hook finds nothing left to do.
      }
    }
  }

  private synchronized void rollBack() {
    boolean due = onTrial && !over;
    over = true;
    if (due) {
      settle(settled);
    }
  }
}
