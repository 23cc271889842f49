package org.isolume.services.fleet.state;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.services.common.Limits;
import org.isolume.services.common.Pairs;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.v1.DisplayMatching;
import org.isolume.v1.FleetRun;
import org.isolume.v1.Limit;
import org.isolume.v1.Metric;
import org.isolume.v1.PairedDisplay;
import org.isolume.v1.TestStatus;
import org.isolume.v1.UsePolicy;

/** Holds the displays that share a workstation and a use to their policy's limits on matching. */
final class Matching {
  private Matching() {}

  static List<DisplayMatching> of(List<Facts> displays) {
    Map<String, List<Facts>> byUse =
        displays.stream()
            .filter(facts -> facts.isConnected() && !facts.display().getRetired())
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

  private static PairedDisplay white(FleetRun run) {
    PairedDisplay.Builder white = PairedDisplay.newBuilder().setMaxLuminance(run.getMaxLuminance());
    return (run.hasWhite() ? white.setWhite(run.getWhite()) : white).build();
  }

  private static DisplayMatching compare(List<Facts> group) {
    List<FleetRun> runs = group.stream().map(facts -> facts.lastRun().orElseThrow()).toList();
    UsePolicy policy = group.get(0).policy();
    DisplayMatching.Builder matching =
        Pairs.differences(runs.stream().map(Matching::white).toList())
            .setUse(policy.getUse())
            .addAllDisplayIds(runs.stream().map(FleetRun::getDisplayId).toList());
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
