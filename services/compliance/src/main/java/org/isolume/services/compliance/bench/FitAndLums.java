package org.isolume.services.compliance.bench;

import java.util.List;
import org.isolume.core.Text;
import org.isolume.core.qa.JndIntervals;
import org.isolume.core.report.Block;
import org.isolume.v1.FitAndLum;

/** FIT and LUM as a message and in words, for displays and printers alike. */
final class FitAndLums {
  private FitAndLums() {}

  static FitAndLum toMessage(JndIntervals intervals) {
    return FitAndLum.newBuilder()
        .setIntervals(intervals.count())
        .setMeanJndsPerInterval(intervals.mean())
        .setFitPassed(intervals.order() == 0)
        .setFitOrder(intervals.order())
        .addAllFitPValues(intervals.pValues())
        .setLum(intervals.lum())
        .build();
  }

  static List<Block.Fact> facts(FitAndLum result) {
    return List.of(
        new Block.Fact(
            "FIT",
            result.getFitPassed()
                ? "passed: the JNDs in each interval show no trend"
                : "not passed: the JNDs in each interval follow a curve of order "
                    + result.getFitOrder()),
        new Block.Fact(
            "LUM",
            Text.format(
                "%.3f JNDs about a mean of %.3f, over %d intervals",
                result.getLum(), result.getMeanJndsPerInterval(), result.getIntervals())));
  }
}
