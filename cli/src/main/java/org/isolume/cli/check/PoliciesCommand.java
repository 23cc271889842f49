package org.isolume.cli.check;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.Summaries;
import org.isolume.cli.common.UserPolicies;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.services.compliance.check.TestTable;
import org.isolume.services.compliance.check.UnjudgedTests;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.ListPoliciesRequest;
import org.isolume.v1.ListPoliciesResponse;
import org.isolume.v1.Policy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code isolume policies}. */
@Command(
    name = "policies",
    description = "List the policies, or show one with its limits' sources.")
public final class PoliciesCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "ID",
      description = "With --json, a start for a policy of your own.")
  private @Nullable String id;

  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    ListPoliciesResponse all;
    try (Connection connection = server.connect()) {
      all =
          ComplianceGrpc.newBlockingStub(connection.channel())
              .listPolicies(ListPoliciesRequest.getDefaultInstance())
              .toBuilder()
              .addAllPolicies(UserPolicies.all())
              .build();
    }
    String wanted = id;
    if (wanted == null) {
      List<Block.Row> rows =
          all.getPoliciesList().stream()
              .map(
                  policy ->
                      Block.Row.of(
                          policy.getId(), String.valueOf(policy.getVersion()), policy.getTitle()))
              .toList();
      output.print(
          all, () -> Summaries.table(new Block.Table(List.of("Policy", "Version", "For"), rows)));
      return ExitStatus.OK;
    }
    Policy policy =
        all.getPoliciesList().stream()
            .filter(each -> each.getId().equals(wanted))
            .findFirst()
            .orElseThrow(
                () -> new BadInputException("There is no policy " + Text.quote(wanted) + "."));
    output.print(
        policy,
        () ->
            policy.getTitle()
                + ", version "
                + policy.getVersion()
                + "\n\n"
                + Summaries.table(TestTable.sources(policy.getLimitsList()))
                + "\n"
                + Stream.concat(
                        policy.getNotesList().stream(),
                        UnjudgedTests.note(policy, List.of()).stream())
                    .collect(Collectors.joining("\n")));
    return ExitStatus.OK;
  }
}
