package org.isolume.cli.fleet;

import com.google.common.base.Splitter;
import com.google.common.collect.BiMap;
import com.google.common.collect.ImmutableBiMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.cli.common.UserPolicies;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.v1.ChangeLimits;
import org.isolume.v1.ListUsePoliciesRequest;
import org.isolume.v1.Metric;
import org.isolume.v1.Policy;
import org.isolume.v1.UsePolicy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume fleet use}. */
@Command(
    name = "use",
    description = "Choose the policy and the test intervals for each use of a display.")
final class UseCommand {
  private static final BiMap<String, Metric> CHANGES =
      ImmutableBiMap.of(
          "white",
          Metric.MAX_LUMINANCE,
          "black",
          Metric.MIN_LUMINANCE,
          "ratio",
          Metric.LUMINANCE_RATIO,
          "room-light",
          Metric.ILLUMINANCE,
          "white-point",
          Metric.WHITE_POINT);

  @Command(name = "list", description = "List the uses, or every version of one.")
  int list(
      @Parameters(
              paramLabel = "USE",
              arity = "0..1",
              defaultValue = "",
              description = "Such as diagnostic.")
          String use,
      @Mixin FleetCall call) {
    return call.run(
        client ->
            client
                .inventory()
                .listUsePolicies(ListUsePoliciesRequest.newBuilder().setUse(use).build()),
        reply -> table(reply.getPoliciesList()));
  }

  @Command(
      name = "set",
      description = "Add a use, or a new version of one. Its displays' last runs are judged again.")
  int set(
      @Parameters(paramLabel = "USE", description = "Such as diagnostic.") String use,
      @Option(
              names = "--policy",
              paramLabel = "ID",
              description = "A policy's id or a .json file; see 'isolume policies'.")
          Optional<String> policy,
      @Option(
              names = "--test-days",
              paramLabel = "N",
              description = "Days between tests (at first 50).")
          Optional<Integer> testDays,
      @Option(
              names = "--visual-days",
              paramLabel = "N",
              description = "Days between visual tests; 0 asks for none.")
          Optional<Integer> visualDays,
      @Option(
              names = "--uniformity-days",
              paramLabel = "N",
              description = "Days between uniformity tests; 0 asks for none.")
          Optional<Integer> uniformityDays,
      @Option(
              names = "--room-light-days",
              paramLabel = "N",
              description = "Days between readings of the room's light; 0 asks for none.")
          Optional<Integer> roomLightDays,
      @Option(
              names = "--meter-grace-days",
              paramLabel = "N",
              description = "How long past its date a meter's runs still count (at first 365).")
          Optional<Integer> graceDays,
      @Option(
              names = "--max-change",
              paramLabel = "LIMITS",
              description =
                  "Limits on the change from a baseline, such as white=10,ratio=30, or none. white, black, ratio and room-light are in percent, and white-point in u'v'.")
          Optional<String> maxChange,
      @Option(
              names = "--silence-hours",
              paramLabel = "N",
              description = "How long a daemon may be silent (at first 72).")
          Optional<Integer> silenceHours,
      @Option(
              names = "--marginal",
              paramLabel = "PERCENT",
              description = "A pass this close to a limit is marginal (at first 5).")
          Optional<Double> marginal,
      @Option(
              names = "--from",
              paramLabel = "TIME",
              description = "When it came into force (default now).")
          Optional<String> from,
      @Mixin FleetCall call) {
    return call.run(
        client -> {
          UsePolicy.Builder next =
              client
                  .inventory()
                  .listUsePolicies(ListUsePoliciesRequest.newBuilder().setUse(use).build())
                  .getPoliciesList()
                  .stream()
                  .findFirst()
                  .orElse(UsePolicy.getDefaultInstance())
                  .toBuilder()
                  .setUse(use)
                  .clearEffectiveAt();
          policy
              .map(UserPolicies::choose)
              .ifPresent(
                  chosen ->
                      next.setPolicy(
                          chosen.hasPolicy()
                              ? chosen.getPolicy()
                              : Policy.newBuilder().setId(chosen.getPolicyId()).build()));
          testDays.ifPresent(next::setTestIntervalDays);
          visualDays.ifPresent(next::setVisualIntervalDays);
          uniformityDays.ifPresent(next::setUniformityIntervalDays);
          roomLightDays.ifPresent(next::setRoomLightIntervalDays);
          graceDays.ifPresent(next::setMeterGraceDays);
          maxChange.map(UseCommand::changeLimits).ifPresent(next::setChangeLimits);
          silenceHours.ifPresent(next::setSilenceHours);
          marginal.ifPresent(next::setMarginalPercent);
          from.map(Moments::parse).ifPresent(next::setEffectiveAt);
          return client.inventory().setUsePolicy(next.setIfVersion(next.getVersion()).build());
        },
        saved -> table(List.of(saved)));
  }

  private static ChangeLimits changeLimits(String text) {
    ChangeLimits.Builder limits = ChangeLimits.newBuilder();
    for (String limit :
        text.equals("none")
            ? List.<String>of()
            : Splitter.on(',').trimResults().splitToList(text)) {
      List<String> parts = Splitter.on('=').trimResults().splitToList(limit);
      Metric metric = CHANGES.get(parts.get(0));
      if (metric == null || parts.size() != 2 || !parts.get(1).matches("\\d{0,4}\\.?\\d{1,6}")) {
        throw new BadInputException(
            Text.quote(limit)
                + " is not a limit such as white=10. There are "
                + String.join(", ", CHANGES.keySet())
                + ".");
      }
      limits.addLimitsBuilder().setMetric(metric).setMaxChange(Double.parseDouble(parts.get(1)));
    }
    return limits.build();
  }

  private static String alsoRequired(UsePolicy use) {
    return Stream.concat(
            Stream.of(
                    Map.entry("uniformity", use.getUniformityIntervalDays()),
                    Map.entry("room light", use.getRoomLightIntervalDays()))
                .filter(test -> test.getValue() > 0)
                .map(test -> test.getKey() + " every " + test.getValue() + " days"),
            use.getChangeLimits().getLimitsList().stream()
                .map(
                    limit ->
                        CHANGES.inverse().get(limit.getMetric())
                            + " within "
                            + Text.number(limit.getMaxChange())
                            + (limit.getMetric() == Metric.WHITE_POINT ? "" : "%")))
        .collect(Collectors.joining(", "));
  }

  private static String table(List<UsePolicy> policies) {
    return Wording.table(
        policies,
        use ->
            Block.Row.of(
                use.getUse(),
                Integer.toString(use.getVersion()),
                use.getPolicy().getId(),
                use.getTestIntervalDays() + " days",
                use.getVisualIntervalDays() == 0
                    ? "not required"
                    : use.getVisualIntervalDays() + " days",
                use.getSilenceHours() + " hours",
                Text.number(use.getMarginalPercent()) + "%",
                Wording.day(use.getEffectiveAt()),
                use.getMeterGraceDays() + " days",
                alsoRequired(use)),
        "Use",
        "Version",
        "Policy",
        "Test",
        "Visual test",
        "Silence",
        "Marginal",
        "From",
        "Meter grace",
        "Also");
  }
}
