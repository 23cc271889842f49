package org.isolume.core.display;

import java.util.Arrays;
import java.util.Optional;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.gsdf.GsdfRange;

/** The five displays of ICC White Paper 44, annex B: sRGB primaries, 0.6 to 600 cd/m². */
public enum IdealPanel implements Display {
  SRGB("srgb"),
  GAMMA_3_5("gamma3.5"),
  GAMMA_2_2("gamma2.2"),
  GAMMA_1_8("gamma1.8"),
  GSDF("gsdf");

  private static final double BLACK = 0.6;
  private static final double WHITE = 600;
  private static final GsdfRange RANGE = GsdfRange.between(BLACK, WHITE);

  private final String id;

  IdealPanel(String id) {
    this.id = id;
  }

  public static Optional<IdealPanel> named(String id) {
    return Arrays.stream(values()).filter(panel -> panel.id.equals(id)).findFirst();
  }

  /** The name on the command line. */
  public String id() {
    return id;
  }

  /** A channel's share of its full light, from 0 to 1. */
  public double tone(double drive) {
    return switch (this) {
      case SRGB -> Srgb.decode(drive);
      case GAMMA_3_5 -> Math.pow(drive, 3.5);
      case GAMMA_2_2 -> Math.pow(drive, 2.2);
      case GAMMA_1_8 -> Math.pow(drive, 1.8);
      case GSDF -> (RANGE.luminanceAt(drive) - BLACK) / (WHITE - BLACK);
    };
  }

  @Override
  public Xyz show(Rgb drive) {
    return Xyz.of(Srgb.TO_XYZ.apply(tone(drive.red()), tone(drive.green()), tone(drive.blue())))
        .times(WHITE - BLACK)
        .plus(Chromaticity.D65.withLuminance(BLACK));
  }
}
