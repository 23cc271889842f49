package org.isolume.core.camera;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Xyz;
import org.isolume.core.readings.SpectrumFile;

/**
 * A lamp's own spectrum. It is taken to give no light beyond the wavelengths that were measured.
 */
public final class Lamp implements ChartLight {
  private static final double BAND = 5;

  private final String name;
  private final double[] powers;

  public Lamp(String name, SpectrumFile spectrum) {
    this.name = name;
    powers =
        IntStream.rangeClosed(0, 80)
            .mapToDouble(band -> inBand(spectrum, 380 + BAND * band))
            .toArray();
    if (!(white().x() > 0 && white().z() > 0)) {
      throw new BadInputException(name + " holds no white light between 380 and 780 nm.");
    }
  }

  @Override
  public Xyz reflectedBy(DoubleUnaryOperator reflectance) {
    DoubleUnaryOperator power = nm -> powers[(int) Math.round((nm - 380) / BAND)];
    return Illuminant.E.reflectedBy(nm -> power.applyAsDouble(nm) * reflectance.applyAsDouble(nm))
        .times(1 / Illuminant.E.reflectedBy(power).y());
  }

  @Override
  public String label() {
    return "the lamp of " + name;
  }

  /**
   * A finer spectrum is averaged over the band, so that a narrow line is neither lost nor doubled.
   */
  private static double inBand(SpectrumFile spectrum, double centre) {
    List<Double> wavelengths = spectrum.wavelengths();
    double last = wavelengths.get(wavelengths.size() - 1);
    double[] values = spectrum.powers().stream().mapToDouble(Double::doubleValue).toArray();
    int reach = (last - wavelengths.get(0)) / (wavelengths.size() - 1) < BAND - 0.1 ? 20 : 0;
    double sum = 0;
    for (int i = -reach; i <= reach; i++) {
      double nm = centre + i * BAND / 20;
      if (nm >= wavelengths.get(0) && nm <= last) {
        sum += (1 - Math.abs(i) / 20.0) * Chart.between(wavelengths, values, nm);
      }
    }
    return sum;
  }
}
