package org.isolume.daemon.run;

import java.util.Comparator;
import java.util.List;
import org.isolume.core.color.Rgb;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.qa.GrayResponse;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.Limit;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.Metric;

/**
 * Repeats the readings of levels whose steps are near the limit, so that noise does not decide the
 * verdict.
 */
final class NearLimitRereads {
  private static final double NEAR = 0.25;

  private final double limit;
  private final double addedLuminance;

  /** Takes any verdict under the run's policy and room light. */
  NearLimitRereads(CheckResponse rehearsal) {
    limit =
        rehearsal.getPolicy().getLimitsList().stream()
                .filter(each -> each.getMetric() == Metric.CONTRAST_ERROR && !each.getAdvisory())
                .mapToDouble(Limit::getValue)
                .min()
                .orElse(Double.POSITIVE_INFINITY)
            / 100;
    MeasurementSet conditions = rehearsal.getMeasurements();
    addedLuminance =
        conditions.getGeometry() == MeterGeometry.METER_GEOMETRY_CONTACT
            ? conditions.getAmbient().getReflectedLuminance()
            : 0;
  }

  /** Takes a series that holds the 18 TG18 grays. */
  void settle(String phase, Series series) {
    for (int wanted = 2; wanted <= 4; wanted++) {
      double[] seen =
          series.readings().stream()
              .filter(each -> MeasuredPatch.rgb(each.getDrive()).isGray())
              .sorted(Comparator.comparingDouble(each -> each.getDrive().getGreen()))
              .mapToDouble(
                  each -> Math.min(Gsdf.MAX_LUMINANCE, each.getLuminance() + addedLuminance))
              .toArray();
      List<GrayResponse.Step> steps = GrayResponse.of(seen).steps();
      for (int step = 0; step < steps.size(); step++) {
        double share = Math.abs(steps.get(step).contrastError()) / limit;
        // Whatever fails is read twice. Only what could go either way is read more often.
        if (share > 1 - NEAR && (wanted == 2 || share < 1 + NEAR)) {
          series.readAgain(phase, Rgb.gray(15 * (step + 1) / 255.0), wanted);
          series.readAgain(phase, Rgb.gray(15 * step / 255.0), wanted);
        }
      }
    }
  }
}
