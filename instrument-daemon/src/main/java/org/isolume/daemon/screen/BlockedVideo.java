package org.isolume.daemon.screen;

import java.util.List;
import org.isolume.core.calibration.VideoLut;

/** Stands in for Windows' monitors when JNA's DLL cannot be loaded. Every call names that cause. */
record BlockedVideo(LinkageError cause) implements Video {
  @Override
  public List<Monitor> monitors() {
    throw fault();
  }

  @Override
  public VideoLut read(Monitor monitor) {
    throw fault();
  }

  @Override
  public void write(Monitor monitor, VideoLut table) {
    throw fault();
  }

  private ScreenException fault() {
    return new ScreenException(NativeLibraries.blocked("jnidispatch.dll", cause));
  }
}
