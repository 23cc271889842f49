package org.isolume.gateway.dashboard.fleet;

import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.gateway.access.RoleNames;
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
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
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
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
public record HistoryController(Services services) {
  private static final int HASH_SHOWN = 12;
  private static final int PAGE_SIZE = 50;

  /** The result of verifying a display's hashes, or the whole fleet's if the ID is empty. */
  public Component verified(PageRequest request, String displayId, String anchor) {
    VerifyHistoryResponse check =
        HistoryGrpc.newBlockingStub(services.forLongCall(request))
            .verifyHistory(
                VerifyHistoryRequest.newBuilder()
                    .setDisplayId(displayId)
                    .setAnchor(anchor)
                    .build());
    List<String> lines = new ArrayList<>(check.getProblemsList());
    lines.add(Labels.count(check.getRecords(), "record") + " checked.");
    if (check.getAuditEvents() > 0) {
      lines.add(Labels.count(check.getAuditEvents(), "event") + " of the audit trail checked.");
    }
    if (!check.getAnchor().isEmpty()) {
      lines.add("Keep this anchor somewhere else, to check against later: " + check.getAnchor());
    }
    return check.getIntact()
        ? new Banner(StatusStyle.COMPLIANT, "The history is intact", lines)
        : new Banner(StatusStyle.FAILED, "The history has been altered", lines);
  }

  @Get("/displays/{id}/history")
  Page page(
      PageRequest request,
      @PathVariable String id,
      @QueryValue(defaultValue = "") String kind,
      @QueryValue(defaultValue = "") String until,
      @QueryValue(value = "page", defaultValue = "") String pageToken) {
    return page(request, id, kind, until, pageToken, List.of());
  }

  @Post("/displays/{id}/history")
  @Secured(RoleNames.PHYSICIST)
  Page verify(PageRequest request, @PathVariable String id) {
    request.ifRefused(() -> page(request, id, "", "", ""));
    return page(request, id, "", "", "", List.of(verified(request, id, "")));
  }

  private Page page(
      PageRequest request,
      String id,
      String kind,
      String until,
      String pageToken,
      List<Component> outcome) {
    ListHistoryRequest.Builder call =
        ListHistoryRequest.newBuilder()
            .setDisplayId(id)
            .setPageSize(PAGE_SIZE)
            .setPageToken(pageToken);
    if (!kind.isEmpty()) {
      call.addKinds(FormValues.parseChoice(kind, HistoryRecord.Kind.RUN));
    }
    FormValues.parseTime(until, request.zone()).ifPresent(call::setUntil);
    Page page = DisplayTab.HISTORY.page(request, services.display(id)).add(outcome);
    ListHistoryResponse history = services.history().listHistory(call.build());
    List<Component> buttons =
        new ArrayList<>(List.of(new Link("All of it as CSV", DisplayTab.HISTORY.of(id) + ".csv")));
    if (services.mayChange(request, id)) {
      buttons.add(new Link("Void a record", VoidingController.path(id, "")));
      buttons.add(new Button("Verify the hashes", DisplayTab.HISTORY.of(id), ""));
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
                        HistoryRecord.Kind.SILENCE,
                        HistoryRecord.Kind.DISPLAY,
                        HistoryRecord.Kind.SETTINGS_CHANGE,
                        HistoryRecord.Kind.BASELINE,
                        HistoryRecord.Kind.VOID)),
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
                new Label(
                        request.when(each.getOccurredAt(), each.getTimeRange()),
                        "No. " + each.getPosition())
                    .noWrap(),
                Label.link(
                        Labels.of(each.getKind()),
                        "",
                        each.hasRun() ? Paths.run(each.getRun().getId()) : "")
                    .noWrap(),
                new Label(description(each)),
                new Label(
                    each.getRecordedBy(),
                    request
                            .day(each.getRecordedAt())
                            .equals(request.day(each.getOccurredAt(), each.getTimeRange()))
                        ? ""
                        : request.day(each.getRecordedAt())),
                new Label(
                    each.getHash().substring(0, Math.min(HASH_SHOWN, each.getHash().length()))),
                each.getVoidedBy() != 0
                    ? Labels.VOID
                    : each.hasRun()
                        ? Labels.badge(each.getRun())
                        : each.hasVisualTest()
                            ? Labels.passed(each.getVisualTest().getPassed())
                            : new Label("")),
        "Nothing was recorded.");
  }
}
