package org.isolume.gateway.dashboard;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Actions;
import org.isolume.gateway.dashboard.Component.Banner;
import org.isolume.gateway.dashboard.Component.Button;
import org.isolume.gateway.dashboard.Component.Card;
import org.isolume.gateway.dashboard.Component.Label;
import org.isolume.gateway.dashboard.Component.Link;
import org.isolume.gateway.dashboard.Component.Table;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.ListHistoryRequest;
import org.isolume.v1.ListHistoryResponse;
import org.isolume.v1.VerifyHistoryRequest;
import org.isolume.v1.VerifyHistoryResponse;

/** A display's chain of records. */
record HistoryPages(Services services) {
  private static final int HASH_SHOWN = 12;
  private static final int PAGE_SIZE = 50;

  void addTo(Routes routes) {
    DisplayTab.HISTORY.serve(routes, this::page);
    routes.post(
        DisplayTab.HISTORY.route(),
        RequiredRole.PHYSICIST,
        visit -> PageRenderer.render(visit, page(visit, List.of(verified(visit.id(), "")))),
        this::page);
  }

  /** Has every hash worked out again: the whole fleet's, if the ID is empty. */
  Component verified(String displayId, String anchor) {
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

  private Page page(PageRequest visit) {
    return page(visit, List.of());
  }

  private Page page(PageRequest visit, List<Component> outcome) {
    ListHistoryRequest.Builder request =
        ListHistoryRequest.newBuilder()
            .setDisplayId(visit.id())
            .setPageSize(PAGE_SIZE)
            .setPageToken(visit.query("page"));
    if (!visit.query("kind").isEmpty()) {
      request.addKinds(FormValues.choice(visit.query("kind"), HistoryRecord.Kind.RUN));
    }
    FormValues.time(visit.query("until"), visit.zone()).ifPresent(request::setUntil);
    Page page = DisplayTab.HISTORY.page(visit, services.display(visit.id())).add(outcome);
    ListHistoryResponse history = services.history().listHistory(request.build());
    List<Component> buttons =
        new ArrayList<>(
            List.of(new Link("All of it as CSV", DisplayTab.HISTORY.of(visit.id()) + ".csv")));
    if (visit.may(RequiredRole.PHYSICIST)) {
      buttons.add(new Button("Verify the hashes", DisplayTab.HISTORY.of(visit.id()), ""));
    }
    return page.add(
            Inputs.query(
                visit,
                "Show",
                Field.select(
                    "kind",
                    "Records",
                    "Of every kind",
                    Choices.of(
                        HistoryRecord.Kind.RUN,
                        HistoryRecord.Kind.OTHER_RUN,
                        HistoryRecord.Kind.CALIBRATION,
                        HistoryRecord.Kind.VISUAL_TEST,
                        HistoryRecord.Kind.LUT,
                        HistoryRecord.Kind.ROOM_LIGHT,
                        HistoryRecord.Kind.SILENCE)),
                Field.of("datetime-local", "until", "Up to")),
            new Card("", table(visit, history.getRecordsList())))
        .add(visit.pager(history.getNextPageToken()))
        .add(new Actions(buttons));
  }

  /** For a plain run its figures, which tell one from the next better than its sentence does. */
  private static String what(HistoryRecord entry) {
    FleetRun run = entry.getRun();
    return entry.getKind() == HistoryRecord.Kind.RUN && run.hasMaxLuminance()
        ? Text.format(
            "%s to %s cd/m², contrast error %s",
            Text.number(run.getMinLuminance()),
            Text.number(run.getMaxLuminance()),
            Labels.percent(run.hasContrastErrorPercent(), run.getContrastErrorPercent()))
        : entry.getSummary();
  }

  static Table table(PageRequest visit, List<HistoryRecord> records) {
    return Table.of(
        List.of("When", "Record", "What", "Recorded by", "Hash", "Result"),
        records,
        each ->
            List.of(
                visit.when(each.getOccurredAt()),
                Label.link(
                        Labels.of(each.getKind()),
                        "",
                        each.hasRun() ? Paths.run(each.getRun().getId()) : "")
                    .unbroken(),
                new Label(what(each)),
                new Label(
                    each.getRecordedBy(),
                    visit.day(each.getRecordedAt()).equals(visit.day(each.getOccurredAt()))
                        ? ""
                        : visit.day(each.getRecordedAt())),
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
