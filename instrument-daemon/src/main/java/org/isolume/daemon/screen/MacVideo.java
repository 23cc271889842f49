package org.isolume.daemon.screen;

import com.google.protobuf.ByteString;
import java.awt.GraphicsDevice;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isolume.core.calibration.VideoLut;

/**
 * The monitors of macOS, as Java lists them, with no video LUT. dispwin is never run: a short-lived
 * process that touches one display's table can black out another.
 */
final class MacVideo implements Video {
  private static final String UNSUPPORTED =
      "On macOS Isolume can test a display, but cannot load or watch its video LUT.";

  @Override
  public List<Monitor> monitors() {
    List<Monitor> monitors = new ArrayList<>();
    for (GraphicsDevice device : Devices.all()) {
      Rectangle place = device.getDefaultConfiguration().getBounds();
      monitors.add(
          new Monitor(
              "display-" + (monitors.size() + 1),
              ByteString.EMPTY,
              place.x,
              place.y,
              place.width,
              place.height,
              device.getIDstring(),
              monitors.size()));
    }
    return monitors;
  }

  @Override
  public VideoLut read(Monitor monitor) {
    throw new ScreenException(UNSUPPORTED);
  }

  @Override
  public void write(Monitor monitor, VideoLut table) {
    throw new ScreenException(UNSUPPORTED);
  }

  @Override
  public Optional<String> unwatched() {
    return Optional.of(UNSUPPORTED);
  }
}
