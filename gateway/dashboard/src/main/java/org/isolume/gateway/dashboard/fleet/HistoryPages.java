package org.isolume.gateway.dashboard.fleet;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Button;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRenderer;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Routes;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.ListHistoryRequest;
import org.isolume.v1.ListHistoryResponse;
import org.isolume.v1.VerifyHistoryRequest;
import org.isolume.v1.VerifyHistoryResponse;

/** A display's chain of records. */
public record HistoryPages(Services services) {
  private static final int HASH_SHOWN = 12;
  private static final int PAGE_SIZE = 50;

  public void addTo(Routes routes) {
    DisplayTab.HISTORY.serve(routes, this::page);
    routes.post(
        DisplayTab.HISTORY.route(),
        RequiredRole.PHYSICIST,
        request -> PageRenderer.render(request, page(request, List.of(verified(request.id(), "")))),
        this::page);
  }

  /** The result of verifying a display's hashes, or the whole fleet's if the ID is empty. */
  public Component verified(String displayId, String anchor) {
    VerifyHistoryResponse check =
        HistoryGrpc.newBlockingStub(services.channel())
            .verifyHistory(
                VerifyHistoryRequest.newBuilder()
                    .setDisplayId(displayId)
                    .setAnchor(anchor)
                    .build());
    List<String> lines = new ArrayList<>(check.getProblemsList());
    lines.add(Labels.count(check.getRecords(), "record") + " checked.");
    if (!check.getAnchor().isEmpty()) {
      lines.add("Keep this anchor somewhere else, to check against later: " + check.getAnchor());
    }
    return check.getIntact()
        ? new Banner(StatusStyle.COMPLIANT, "The history is intact", lines)
        : new Banner(StatusStyle.FAILED, "The history has been altered", lines);
  }

  private Page page(PageRequest request) {
    return page(request, List.of());
  }

  private Page page(PageRequest request, List<Component> outcome) {
    ListHistoryRequest.Builder call =
        ListHistoryRequest.newBuilder()
            .setDisplayId(request.id())
            .setPageSize(PAGE_SIZE)
            .setPageToken(request.query("page"));
    if (!request.query("kind").isEmpty()) {
      call.addKinds(FormValues.choice(request.query("kind"), HistoryRecord.Kind.RUN));
    }
    FormValues.time(request.query("until"), request.zone()).ifPresent(call::setUntil);
    Page page = DisplayTab.HISTORY.page(request, services.display(request.id())).add(outcome);
    ListHistoryResponse history = services.history().listHistory(call.build());
    List<Component> buttons =
        new ArrayList<>(
            List.of(new Link("All of it as CSV", DisplayTab.HISTORY.of(request.id()) + ".csv")));
    if (request.hasRole(RequiredRole.PHYSICIST)) {
      buttons.add(new Button("Verify the hashes", DisplayTab.HISTORY.of(request.id()), ""));
    }
    return page.add(
            HtmlForm.query(
                request,
                "Show",
                Field.select(
                    "kind",
                    "Records",
                    "Of every kind",
                    SelectOptions.of(
                        HistoryRecord.Kind.RUN,
                        HistoryRecord.Kind.OTHER_RUN,
                        HistoryRecord.Kind.CALIBRATION,
                        HistoryRecord.Kind.VISUAL_TEST,
                        HistoryRecord.Kind.LUT,
                        HistoryRecord.Kind.ROOM_LIGHT,
                        HistoryRecord.Kind.SILENCE)),
                Field.of("datetime-local", "until", "Up to")),
            new Card("", table(request, history.getRecordsList())))
        .add(request.pager(history.getNextPageToken()))
        .add(new Actions(buttons));
  }

  /** For a plain run its figures, which tell one from the next better than its sentence does. */
  private static String description(HistoryRecord entry) {
    FleetRun run = entry.getRun();
    return entry.getKind() == HistoryRecord.Kind.RUN && run.hasMaxLuminance()
        ? Text.format(
            "%s to %s cd/m², contrast error %s",
            Text.number(run.getMinLuminance()),
            Text.number(run.getMaxLuminance()),
            Labels.percent(run.hasContrastErrorPercent(), run.getContrastErrorPercent()))
        : entry.getSummary();
  }

  public static Table table(PageRequest request, List<HistoryRecord> records) {
    return Table.of(
        List.of("When", "Record", "What", "Recorded by", "Hash", "Result"),
        records,
        each ->
            List.of(
                request.timeCell(each.getOccurredAt()),
                Label.link(
                        Labels.of(each.getKind()),
                        "",
                        each.hasRun() ? Paths.run(each.getRun().getId()) : "")
                    .noWrap(),
                new Label(description(each)),
                new Label(
                    each.getRecordedBy(),
                    request.day(each.getRecordedAt()).equals(request.day(each.getOccurredAt()))
                        ? ""
                        : request.day(each.getRecordedAt())),
                new Label(
                    each.getHash().substring(0, Math.min(HASH_SHOWN, each.getHash().length()))),
                each.hasRun()
                    ? Labels.badge(each.getRun())
                    : each.hasVisualTest()
                        ? Labels.passed(each.getVisualTest().getPassed())
                        : new Label("")),
        "Nothing was recorded.");
  }
}
