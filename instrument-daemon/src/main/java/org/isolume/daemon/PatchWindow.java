package org.isolume.daemon;

import java.time.Duration;
import java.util.List;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.screen.MonitorScreen;
import org.jspecify.annotations.Nullable;

/**
 * A monitor filled with PS3.14's pattern. A table is applied to the pixels that this window draws,
 * and to no others; {@link org.isolume.daemon.screen.Desktop#openScreen} loads the video LUT.
 */
public final class PatchWindow implements Screen, AutoCloseable {
  private final MonitorScreen screen;

  /** The person at the screen stopped the run, which says nothing about the display. */
  public static final class CancelledException extends RunCancelledException {
    private static final long serialVersionUID = 1;

    CancelledException() {}
  }

  private PatchWindow(MonitorScreen screen) {
    this.screen = screen;
  }

  /** Monitors count from 1. With several, one must be named. */
  public static PatchWindow open(@Nullable Integer number) {
    return new PatchWindow(MonitorScreen.pixelsOnly(number));
  }

  @Override
  public void show(Rgb pixel) {
    cancellable(() -> screen.show(pixel));
  }

  @Override
  public void pause(Duration time) {
    cancellable(() -> screen.pause(time));
  }

  @Override
  public VideoLut table() {
    return screen.table();
  }

  @Override
  public void load(VideoLut next) {
    screen.load(next);
  }

  @Override
  public List<String> notes() {
    return screen.notes();
  }

  @Override
  public void close() {
    screen.close();
  }

  private static void cancellable(Runnable work) {
    try {
      work.run();
    } catch (RunCancelledException e) {
      throw new CancelledException();
    }
  }
}
