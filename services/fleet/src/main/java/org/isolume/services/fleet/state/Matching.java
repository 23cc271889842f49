package org.isolume.services.fleet.state;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.v1.DisplayMatching;
import org.isolume.v1.FleetRun;
import org.isolume.v1.Limit;
import org.isolume.v1.Metric;
import org.isolume.v1.TestStatus;
import org.isolume.v1.UsePolicy;

/** Compares the whites of the displays that share a workstation and a use. */
final class Matching {
  private Matching() {}

  static List<DisplayMatching> of(List<Facts> displays) {
    Map<String, List<Facts>> byUse =
        displays.stream()
            .filter(facts -> facts.lastRun().filter(FleetRun::hasMaxLuminance).isPresent())
            .collect(
                Collectors.groupingBy(
                    facts -> facts.display().getUse(), TreeMap::new, Collectors.toList()));
    return byUse.values().stream()
        .filter(group -> group.size() > 1)
        .map(Matching::compare)
        .toList();
  }

  static String explain(DisplayMatching matching) {
    return "It does not match the other displays of its workstation. "
        + matching.getTestsList().stream()
            .filter(test -> test.getStatus() == TestStatus.FAILED)
            .map(
                test ->
                    test.getName()
                        + " is "
                        + Text.number(test.getValue())
                        + " against a limit of "
                        + Text.number(test.getLimit().getValue())
                        + ".")
            .collect(Collectors.joining(" "));
  }

  private static DisplayMatching compare(List<Facts> group) {
    List<FleetRun> runs = group.stream().map(facts -> facts.lastRun().orElseThrow()).toList();
    double[] whites = runs.stream().mapToDouble(FleetRun::getMaxLuminance).sorted().toArray();
    UsePolicy policy = group.get(0).policy();
    DisplayMatching.Builder matching =
        DisplayMatching.newBuilder()
            .setUse(policy.getUse())
            .addAllDisplayIds(runs.stream().map(FleetRun::getDisplayId).toList())
            .setLuminanceDifferencePercent(
                100 * (whites[whites.length - 1] - whites[0]) / whites[0]);
    if (runs.stream().allMatch(FleetRun::hasWhite)) {
      List<Chromaticity> colors =
          runs.stream()
              .map(run -> new Chromaticity(run.getWhite().getX(), run.getWhite().getY()))
              .toList();
      matching.setColorDistance(
          colors.stream()
              .flatMapToDouble(one -> colors.stream().mapToDouble(one::distanceTo))
              .max()
              .orElseThrow());
    }
    for (Limit limit : policy.getPolicy().getLimitsList()) {
      if (limit.getMetric() == Metric.LUMINANCE_MATCHING) {
        matching.addTests(
            Limits.test(
                "Luminance difference (%)", limit, matching.getLuminanceDifferencePercent()));
      } else if (limit.getMetric() == Metric.COLOR_MATCHING) {
        matching.addTests(
            Limits.test(
                "Colour difference (u′v′)",
                limit,
                matching.hasColorDistance() ? matching.getColorDistance() : null));
      }
    }
    return matching
        .setMatched(
            matching.getTestsList().stream()
                .noneMatch(test -> test.getStatus() == TestStatus.FAILED))
        .build();
  }
}
