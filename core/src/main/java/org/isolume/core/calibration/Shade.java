package org.isolume.core.calibration;

import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;

/** A drive that the table could use, and what the display is expected to show for it. */
record Shade(Rgb drive, double luminance, double jnd, Chromaticity color) {}
