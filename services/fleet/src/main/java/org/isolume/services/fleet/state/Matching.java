package org.isolume.services.fleet.state;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.isolume.rpc.internal.Cause;
import org.isolume.services.common.Limits;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.services.common.Pairs;
import org.isolume.services.fleet.evidence.Configuration;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.evidence.JudgedTest;
import org.isolume.v1.DisplayMatching;
import org.isolume.v1.DisplayState.Status;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.Limit;
import org.isolume.v1.Metric;
import org.isolume.v1.PairedDisplay;
import org.isolume.v1.StateReason.Code;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.UsePolicy;
import org.jspecify.annotations.Nullable;

/**
 * Holds the connected displays that share a workstation and a use to their policy's limits on
 * matching. As on a sheet, each is compared with the partner that differs from it most.
 */
final class Matching {
  private Matching() {}

  /** Takes the displays of the display's workstation, among which it may be itself. */
  static void apply(Facts own, List<Facts> displays, StateDraft state) {
    Map<String, PairedDisplay> whites = new LinkedHashMap<>();
    List<Facts> group =
        displays.stream()
            .filter(each -> each.display().getUse().equals(own.display().getUse()))
            .toList();
    if (group.size() > 1) {
      group.forEach(
          each -> white(each).ifPresent(white -> whites.put(each.display().getId(), white)));
    }
    PairedDisplay white = whites.get(own.display().getId());
    if (white == null || whites.size() < 2) {
      return;
    }
    List<PairedDisplay> all = List.copyOf(whites.values());
    DisplayMatching.Builder matching =
        Pairs.differences(all).setUse(own.display().getUse()).addAllDisplayIds(whites.keySet());
    matching.addAllTests(
        tests(
            own.policy(),
            matching.getLuminanceDifferencePercent(),
            matching.hasColorDistance() ? matching.getColorDistance() : null));
    state.details().setMatching(matching.setMatched(failed(matching.getTestsList()).isEmpty()));

    Double color =
        white.hasWhite()
            ? Pairs.colorDistance(MeasurementMessages.chromaticity(white.getWhite()), all)
            : null;
    List<TestResult> failed =
        failed(
            tests(
                own.policy(),
                Pairs.luminanceDifferencePercent(white.getMaxLuminance(), all),
                color));
    if (!failed.isEmpty()) {
      state
          .add(
              Code.MISMATCHED,
              Status.FAILED,
              failed.get(0).getLimit().getMetric() == Metric.COLOR_MATCHING
                  ? Cause.UNLIKE_IN_COLOR
                  : Cause.UNLIKE_IN_LUMINANCE,
              "It does not match the other displays of its workstation. "
                  + failed.stream()
                      .map(test -> JudgedTest.figure(test) + ".")
                      .collect(Collectors.joining(" ")))
          .addAllFailedLimits(failed);
    }
  }

  /** Its last white, and its last colour of white, if they were measured as it now stands. */
  private static Optional<PairedDisplay> white(Facts facts) {
    if (facts.display().getRetired() || facts.disconnection().isPresent()) {
      return Optional.empty();
    }
    return last(facts, FleetRun::hasMaxLuminance)
        .map(
            run -> {
              PairedDisplay.Builder white =
                  PairedDisplay.newBuilder().setMaxLuminance(run.getMaxLuminance());
              last(facts, FleetRun::hasWhite)
                  .ifPresent(inColor -> white.setWhite(inColor.getWhite()));
              return white.build();
            });
  }

  private static Optional<FleetRun> last(Facts facts, Predicate<FleetRun> measured) {
    return facts.lastMeasuring(measured).stream()
        .filter(test -> !facts.configuration().predates(test, Configuration.Cause.WORKSTATION))
        .findFirst()
        .map(HistoryRecord::getRun);
  }

  private static List<TestResult> tests(
      UsePolicy policy, @Nullable Double luminance, @Nullable Double color) {
    List<TestResult> tests = new ArrayList<>();
    for (Limit limit : policy.getPolicy().getLimitsList()) {
      if (limit.getMetric() == Metric.LUMINANCE_MATCHING) {
        tests.add(Limits.test("Luminance difference (%)", limit, luminance));
      } else if (limit.getMetric() == Metric.COLOR_MATCHING) {
        tests.add(Limits.test("Colour difference (u′v′)", limit, color));
      }
    }
    return tests;
  }

  private static List<TestResult> failed(List<TestResult> tests) {
    return tests.stream().filter(test -> test.getStatus() == TestStatus.FAILED).toList();
  }
}
