package org.isolume.cli.fleet;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.ListMergesRequest;
import org.isolume.v1.MergeRecordsRequest;
import org.isolume.v1.RecordMerge;
import org.isolume.v1.UndoMergeRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume fleet merge}. */
@Command(
    name = "merge",
    description = "Decide whether two records are one monitor or one computer.")
final class MergeCommand {
  /** The two records that a command is about. */
  static final class NamedPair {
    @Parameters(
        index = "0",
        paramLabel = "ONE",
        description = "A display's name or ID, as 'isolume fleet merge list' shows it.")
    private String one = "";

    @Parameters(index = "1", paramLabel = "OTHER", description = "The other's.")
    private String other = "";

    @Option(names = "--workstations", description = "They are workstations, and not displays.")
    private boolean workstations;

    private List<String> displayIds(FleetClient client) {
      return workstations ? List.of() : List.of(client.displayId(one), client.displayId(other));
    }

    private List<String> workstationIds(FleetClient client) {
      return workstations
          ? List.of(client.workstationId(one), client.workstationId(other))
          : List.of();
    }
  }

  @Command(
      name = "list",
      description = "List the pairs that may be one, and those that were merged.")
  int list(@Mixin FleetCall call) {
    return call.run(
        client -> client.inventory().listMerges(ListMergesRequest.getDefaultInstance()),
        reply ->
            reply.getMergesCount() == 0
                ? "There are none."
                : reply.getMergesList().stream()
                    .map(MergeCommand::describe)
                    .collect(Collectors.joining("\n\n")));
  }

  @Command(
      name = "same",
      description =
          "Merge them. The older record goes on, in the newer one's place and with the evidence of both.")
  int same(@Mixin NamedPair pair, @Mixin FleetCall call) {
    return decide(pair, call, false);
  }

  @Command(name = "different", description = "Say that they are two things, which ends the offer.")
  int different(@Mixin NamedPair pair, @Mixin FleetCall call) {
    return decide(pair, call, true);
  }

  @Command(name = "undo", description = "Part two records that were merged.")
  int undo(@Mixin NamedPair pair, @Mixin FleetCall call) {
    return call.run(
        client ->
            client
                .inventory()
                .undoMerge(
                    UndoMergeRequest.newBuilder()
                        .addAllDisplayIds(pair.displayIds(client))
                        .addAllWorkstationIds(pair.workstationIds(client))
                        .build()),
        MergeCommand::describe);
  }

  private static int decide(NamedPair pair, FleetCall call, boolean different) {
    return call.run(
        client ->
            client
                .inventory()
                .mergeRecords(
                    MergeRecordsRequest.newBuilder()
                        .addAllDisplayIds(pair.displayIds(client))
                        .addAllWorkstationIds(pair.workstationIds(client))
                        .setDifferent(different)
                        .build()),
        MergeCommand::describe);
  }

  private static String describe(RecordMerge merge) {
    boolean displays = merge.getDisplaysCount() > 0;
    String thing = displays ? "monitor" : "computer";
    String ids =
        (displays ? "" : "--workstations ")
            + Stream.concat(
                    merge.getDisplaysList().stream().map(FleetDisplay::getId),
                    merge.getWorkstationsList().stream().map(FleetWorkstation::getId))
                .collect(Collectors.joining(" "));
    String names =
        Stream.concat(
                merge.getDisplaysList().stream().map(FleetDisplay::getName),
                merge.getWorkstationsList().stream().map(FleetWorkstation::getName))
            .map(Text::quote)
            .collect(Collectors.joining(" and "));
    return switch (merge.getStatus()) {
      case OFFERED ->
          Text.format(
              "%s may be one %s. %s\n  isolume fleet merge same %s\n  isolume fleet merge different %s",
              names, thing, merge.getReason(), ids, ids);
      case MERGED ->
          Text.format(
              "%s were merged as one %s on %s by %s. %s\n  isolume fleet merge undo %s",
              names,
              thing,
              Wording.day(merge.getDecidedAt()),
              merge.getDecidedBy(),
              merge.getReason(),
              ids);
      default -> names + " are two " + thing + "s.";
    };
  }
}
