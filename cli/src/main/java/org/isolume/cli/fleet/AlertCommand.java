package org.isolume.cli.fleet;

import java.util.List;
import java.util.Objects;
import org.isolume.core.report.Block;
import org.isolume.rpc.internal.ReasonCauses;
import org.isolume.v1.AlertRoute;
import org.isolume.v1.DeleteAlertRouteRequest;
import org.isolume.v1.DisplayState;
import org.isolume.v1.ListAlertRoutesRequest;
import org.isolume.v1.ListAlertsRequest;
import org.isolume.v1.TestAlertRouteRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume fleet alert}. */
@Command(name = "alert", description = "List alerts, and say where they are sent.")
final class AlertCommand {
  private static final String ROUTE = "From 'isolume fleet alert routes'.";

  @Command(name = "list", description = "List the open alerts, newest first.")
  int list(
      @Option(names = "--all", description = "Also those that have closed.") boolean all,
      @Mixin PageOptions page,
      @Mixin FleetCall call) {
    return call.run(
        client ->
            client
                .alerts()
                .listAlerts(
                    ListAlertsRequest.newBuilder()
                        .setIncludeClosed(all)
                        .setPageSize(page.size)
                        .setPageToken(page.token)
                        .build()),
        reply ->
            Wording.table(
                    reply.getAlertsList(),
                    alert ->
                        Block.Row.of(
                            alert.getDisplayName(),
                            Wording.minute(alert.getOpenedAt()),
                            Wording.day(alert.getClosedAt()),
                            ReasonCauses.text(alert.getReason())),
                    "Display",
                    "Opened",
                    "Closed",
                    "Why")
                + Wording.more(reply.getNextPageToken()));
  }

  @Command(
      name = "add-route",
      description =
          "Send new alerts to a webhook or a mailbox. ISOLUME_WEBHOOK_SECRET signs a webhook's body.")
  int addRoute(
      @Parameters(paramLabel = "NAME", description = "What to call the route.") String name,
      @Parameters(paramLabel = "TO", description = "An http(s) URL or an e-mail address.")
          String destination,
      @Option(
              names = "--site",
              paramLabel = "NAME",
              defaultValue = "",
              description = "Only about this site.")
          String site,
      @Option(
              names = "--state",
              paramLabel = "STATE",
              split = ",",
              description =
                  "Default: failed,overdue,unknown. compliant stands for drifting and due soon.")
          @Nullable List<FleetCommand.State> states,
      @Option(names = "--recoveries", description = "Also tell a webhook when a reason goes.")
          boolean recoveries,
      @Option(names = "--weekly-summary", description = "Also send a mailbox a summary on Mondays.")
          boolean weekly,
      @Mixin FleetCall call) {
    AlertRoute.Builder route =
        AlertRoute.newBuilder().setName(name).setRecoveries(recoveries).setWeeklySummary(weekly);
    if (destination.contains("://")) {
      route
          .setWebhookUrl(destination)
          .setSecret(Objects.requireNonNullElse(System.getenv("ISOLUME_WEBHOOK_SECRET"), ""));
    } else {
      route.setEmailAddress(destination);
    }
    if (states != null) {
      states.forEach(state -> route.addStatuses(DisplayState.Status.valueOf(state.name())));
    }
    return call.run(
        client -> client.alerts().saveAlertRoute(route.setSiteId(client.siteId(site)).build()),
        saved -> "Added. Try it with 'isolume fleet alert test-route " + saved.getId() + "'.");
  }

  @Command(name = "routes", description = "List the routes, and what waits for each.")
  int routes(@Mixin FleetCall call) {
    return call.run(
        client -> client.alerts().listAlertRoutes(ListAlertRoutesRequest.getDefaultInstance()),
        reply ->
            Wording.table(
                reply.getRoutesList(),
                route ->
                    Block.Row.of(
                        route.getName(),
                        route.getWebhookUrl() + route.getEmailAddress(),
                        Integer.toString(route.getWaiting()),
                        route.getId(),
                        route.getProblem()),
                "Route",
                "To",
                "Waiting",
                "ID",
                "Problem"));
  }

  @Command(name = "test-route", description = "Send a test message along a route.")
  int testRoute(
      @Parameters(paramLabel = "ID", description = ROUTE) String id, @Mixin FleetCall call) {
    return call.run(
        client ->
            client
                .alerts()
                .testAlertRoute(TestAlertRouteRequest.newBuilder().setRouteId(id).build()),
        reply -> "The test message was taken.");
  }

  @Command(name = "remove-route", description = "Remove a route.")
  int removeRoute(
      @Parameters(paramLabel = "ID", description = ROUTE) String id, @Mixin FleetCall call) {
    return call.run(
        client ->
            client
                .alerts()
                .deleteAlertRoute(DeleteAlertRouteRequest.newBuilder().setRouteId(id).build()),
        reply -> "Removed.");
  }
}
