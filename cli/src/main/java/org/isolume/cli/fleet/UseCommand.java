package org.isolume.cli.fleet;

import java.util.List;
import java.util.Optional;
import org.isolume.cli.UserPolicies;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.v1.ListUsePoliciesRequest;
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
          silenceHours.ifPresent(next::setSilenceHours);
          marginal.ifPresent(next::setMarginalPercent);
          from.map(Moments::parse).ifPresent(next::setEffectiveAt);
          return client.inventory().setUsePolicy(next.build());
        },
        saved -> table(List.of(saved)));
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
                Wording.day(use.getEffectiveAt())),
        "Use",
        "Version",
        "Policy",
        "Test",
        "Visual test",
        "Silence",
        "Marginal",
        "From");
  }
}
