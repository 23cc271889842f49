package org.isolume.daemon;

import java.time.Duration;
import java.util.List;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;

/** The display under test. */
public interface Screen {
  /** Shows a patch, through the table that is loaded. */
  void show(Rgb pixel);

  /** Lets time pass. An emulated screen does so at once. */
  void pause(Duration time);

  VideoLut table();

  void load(VideoLut table);

  /** What a report must say about where the loaded table acts. */
  List<String> notes();
}
