package org.isolume.cli.fleet;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.isolume.core.BadInputException;
import org.isolume.core.report.Block;
import org.isolume.v1.DisplayState;
import org.isolume.v1.GetDisplayStateRequest;
import org.isolume.v1.GetTrendRequest;
import org.isolume.v1.GetWorkstationStateRequest;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.ListHistoryRequest;
import org.isolume.v1.VerifyHistoryRequest;
import org.isolume.v1.VerifyHistoryResponse;
import org.isolume.v1.WorkstationState;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume fleet}, with the commands that ask about displays. */
@Command(
    name = "fleet",
    description = "Work with central QA: displays, their states and their history.",
    subcommands = {
      InventoryCommand.class,
      ImportCommand.class,
      RecordCommand.class,
      DisplayCommand.class,
      BaselineCommand.class,
      VoidCommand.class,
      MergeCommand.class,
      WorkstationCommand.class,
      SiteCommand.class,
      FleetMeterCommand.class,
      UseCommand.class,
      TaskCommand.class,
      ScheduleCommand.class,
      AlertCommand.class,
      AuditReportCommand.class,
      CheckLinkCommand.class,
      ArchiveCommands.Export.class,
      ArchiveCommands.BackUp.class,
      ArchiveCommands.Restore.class
    })
public final class FleetCommand {
  static final String DISPLAY = "A display's name, serial number or ID.";

  private static final int VERIFY_HOURS = 6;

  /** The states that a list can be narrowed to. */
  enum State {
    COMPLIANT,
    MARGINAL,
    FAILED,
    OVERDUE,
    UNKNOWN
  }

  @Command(name = "list", description = "List the displays, those that need attention first.")
  int list(
      @Parameters(
              paramLabel = "WORD",
              description = "Words of a name, model, serial number or place.")
          @Nullable List<String> words,
      @Option(
              names = "--state",
              paramLabel = "STATE",
              split = ",",
              description = "compliant, marginal, failed, overdue or unknown.")
          @Nullable List<State> states,
      @Option(
              names = "--site",
              paramLabel = "NAME",
              defaultValue = "",
              description = "Only those at this site.")
          String site,
      @Option(
              names = "--use",
              paramLabel = "USE",
              defaultValue = "",
              description = "Only those of this use.")
          String use,
      @Option(
              names = "--visit-within",
              paramLabel = "DAYS",
              defaultValue = "0",
              description =
                  "Only those that are not fit to read on, or whose test is due that soon.")
          int visitWithinDays,
      @Option(names = "--retired", description = "Also those that are retired.") boolean retired,
      @Mixin PageOptions page,
      @Mixin FleetCall call) {
    ListDisplaysRequest.Builder request =
        ListDisplaysRequest.newBuilder()
            .setQuery(words == null ? "" : String.join(" ", words))
            .setUse(use)
            .setVisitWithinDays(visitWithinDays)
            .setIncludeRetired(retired)
            .setPageSize(page.size)
            .setPageToken(page.token);
    if (states != null) {
      states.forEach(state -> request.addStatuses(DisplayState.Status.valueOf(state.name())));
    }
    return call.run(
        client -> client.fleet().listDisplays(request.setSiteId(client.siteId(site)).build()),
        Wording::overview);
  }

  @Command(
      name = "state",
      description = "Say whether a display may be read on. The exit status is 1 if not.")
  int state(
      @Parameters(paramLabel = "DISPLAY", description = DISPLAY) String name,
      @Option(
              names = "--workstation",
              description =
                  "DISPLAY is a workstation's name, AE title or ID: show all of its displays and their matching.")
          boolean workstation,
      @Option(
              names = "--use",
              paramLabel = "USE",
              defaultValue = "",
              description = "With --workstation: what is to be read on it, such as mammography.")
          String use,
      @Option(
              names = "--at",
              paramLabel = "TIME",
              description = "A past moment: " + Moments.FORMS + ". A day means its end.")
          @Nullable String at,
      @Mixin FleetCall call) {

    if (workstation) {
      GetWorkstationStateRequest.Builder request =
          GetWorkstationStateRequest.newBuilder().setUse(use);
      Moments.set(at, request::setOn, request::setAt);
      return call.run(
          client ->
              client
                  .fleet()
                  .getWorkstationState(
                      request.setWorkstationId(client.workstationId(name)).build()),
          Wording::workstation,
          WorkstationState::getMayRead);
    }
    if (!use.isEmpty()) {
      throw new BadInputException("--use is for a workstation. Add --workstation.");
    }
    GetDisplayStateRequest.Builder request = GetDisplayStateRequest.newBuilder();
    Moments.set(at, request::setOn, request::setAt);
    return call.run(
        client ->
            client.fleet().getDisplayState(request.setDisplayId(client.displayId(name)).build()),
        Wording::state,
        DisplayState::getMayRead);
  }

  @Command(name = "history", description = "List what happened to a display, newest first.")
  int history(
      @Parameters(
              paramLabel = "DISPLAY",
              arity = "0..1",
              defaultValue = "",
              description =
                  DISPLAY
                      + " Without one: the changes to sites, workstations, meters and policies.")
          String name,
      @Option(names = "--since", paramLabel = "TIME", description = Moments.FORMS + ".")
          @Nullable String since,
      @Option(
              names = "--until",
              paramLabel = "TIME",
              description = "Likewise. A day means its end.")
          @Nullable String until,
      @Option(names = "--runs", description = "Only runs and calibrations.") boolean runs,
      @Mixin PageOptions page,
      @Mixin FleetCall call) {
    ListHistoryRequest.Builder request =
        ListHistoryRequest.newBuilder().setPageSize(page.size).setPageToken(page.token);
    Optional.ofNullable(since).map(Moments::parse).ifPresent(request::setSince);
    Optional.ofNullable(until).map(Moments::endOf).ifPresent(request::setUntil);
    request.addAllKinds(runs ? List.of(Kind.RUN, Kind.OTHER_RUN, Kind.CALIBRATION) : List.of());
    return call.run(
        client ->
            client.history().listHistory(request.setDisplayId(client.displayId(name)).build()),
        reply ->
            Wording.table(
                    reply.getRecordsList(),
                    record ->
                        Block.Row.of(
                            Wording.when(record.getOccurredAt(), record.getTimeRange()),
                            Long.toString(record.getPosition()),
                            Wording.day(record.getRecordedAt()),
                            record.getRecordedBy(),
                            record.getSummary()),
                    "When",
                    "No.",
                    "Recorded",
                    "By",
                    "What")
                + Wording.more(reply.getNextPageToken()));
  }

  @Command(
      name = "trend",
      description = "Show how a display drifts, and when it will cross a limit.")
  int trend(
      @Parameters(paramLabel = "DISPLAY", description = DISPLAY) String name,
      @Mixin FleetCall call) {
    return call.run(
        client ->
            client
                .fleet()
                .getTrend(
                    GetTrendRequest.newBuilder().setDisplayId(client.displayId(name)).build()),
        Wording::trend);
  }

  @Command(
      name = "verify",
      description = "Check that the history has not been changed. The exit status is 1 if it has.")
  int verify(
      @Parameters(
              paramLabel = "DISPLAY",
              arity = "0..1",
              defaultValue = "",
              description = DISPLAY + " Without one: the whole fleet.")
          String name,
      @Option(
              names = "--anchor",
              paramLabel = "HASH",
              defaultValue = "",
              description =
                  "What an earlier check printed. All that the history held then must still be there.")
          String anchor,
      @Mixin FleetCall call) {
    return call.run(
        client ->
            client
                .history()
                .withDeadlineAfter(VERIFY_HOURS, TimeUnit.HOURS)
                .verifyHistory(
                    VerifyHistoryRequest.newBuilder()
                        .setDisplayId(client.displayId(name))
                        .setAnchor(anchor)
                        .build()),
        Wording::verification,
        VerifyHistoryResponse::getIntact);
  }
}
