package org.isolume.daemon.screen;

import org.isolume.core.calibration.VideoLut;
import org.isolume.daemon.meter.RunCancelledException;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.daemon.store.VideoLuts;

/**
 * A transaction on a monitor's video LUT, for the length of a run.
 *
 * <p>Every table that is loaded is read back. The previous table is written to the display's folder
 * before the first load, and is restored unless a new one is committed: by {@link #close}, by a
 * shutdown hook if the process is stopped, or, if it is killed, when Isolume next checks the
 * monitor. The state is guarded by this object's monitor, because the hook runs beside the run's
 * thread; nothing more can be loaded on trial after a rollback.
 */
final class LutTrial implements AutoCloseable {
  private final Desktop desktop;
  private final String key;
  private final DisplayFolder folder;
  private final Thread atExit = new Thread(this::rollBack);
  private VideoLut committed;
  private VideoLut loaded;
  private boolean onTrial;
  private boolean over;

  /** Begins a trial. The caller must hold the folder's {@code Claim}. */
  LutTrial(Desktop desktop, String key, DisplayFolder folder) {
    this.desktop = desktop;
    this.key = key;
    this.folder = folder;
    folder.rollback().ifPresent(table -> desktop.load(key, table));
    folder.clearRollback();
    committed = desktop.table(key);
    loaded = committed;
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
      folder.noteRollback(committed);
      onTrial = true;
    }
    loaded = table;
    desktop.load(key, table);
  }

  /** Commits this table, and ends the trial. */
  synchronized void settle(VideoLut table) {
    desktop.load(key, table);
    loaded = table;
    committed = table;
    folder.clearRollback();
    onTrial = false;
  }

  /** Reloads the table if something has overwritten it, and returns whether it had. */
  synchronized boolean reloadIfOverwritten() {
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
      settle(committed);
    }
  }
}
