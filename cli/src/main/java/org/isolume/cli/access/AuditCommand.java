package org.isolume.cli.access;

import java.util.concurrent.Callable;
import org.isolume.core.report.Block;
import org.isolume.services.fleet.FleetValues;
import org.isolume.v1.ListAuditEventsRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume audit}. */
@Command(name = "audit", description = "Show who did what in central QA, newest first.")
public final class AuditCommand implements Callable<Integer> {
  @Option(names = "--actor", paramLabel = "NAME", description = "Only this caller's events.")
  private String actor = "";

  @Option(names = "--before", paramLabel = "ID", description = "Only those older than this one.")
  private long before;

  @Option(names = "--limit", paramLabel = "N", description = "Default 100; at most 1000.")
  private int limit;

  @Mixin private final AccessCall call = new AccessCall();

  @Override
  public Integer call() {
    ListAuditEventsRequest request =
        ListAuditEventsRequest.newBuilder()
            .setActor(actor)
            .setBeforeId(before)
            .setPageSize(limit)
            .build();
    return call.run(
        access -> access.listAuditEvents(request),
        reply ->
            AccessCall.table(
                reply.getEventsList(),
                event ->
                    Block.Row.of(
                        String.valueOf(event.getId()),
                        FleetValues.minute(event.getTime()),
                        event.getActor(),
                        event.getAddress(),
                        event.getAction(),
                        event.getOutcome(),
                        event.getSubject()),
                "ID",
                "Time",
                "Who",
                "From",
                "Action",
                "Outcome",
                "On"));
  }
}
