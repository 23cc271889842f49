package org.isolume.gateway.dashboard;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.gateway.access.Permit;
import org.isolume.gateway.dashboard.Part.Actions;
import org.isolume.gateway.dashboard.Part.Banner;
import org.isolume.gateway.dashboard.Part.Button;
import org.isolume.gateway.dashboard.Part.Card;
import org.isolume.gateway.dashboard.Part.Label;
import org.isolume.gateway.dashboard.Part.Link;
import org.isolume.gateway.dashboard.Part.Table;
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
        Permit.PHYSICIST,
        visit -> Renderer.render(visit, page(visit, List.of(verified(visit.id(), "")))),
        this::page);
  }

  /** Has every hash worked out again: the whole fleet's, if the ID is empty. */
  Part verified(String displayId, String anchor) {
    VerifyHistoryResponse check =
        HistoryGrpc.newBlockingStub(services.channel())
            .verifyHistory(
                VerifyHistoryRequest.newBuilder()
                    .setDisplayId(displayId)
                    .setAnchor(anchor)
                    .build());
    List<String> lines = new ArrayList<>(check.getProblemsList());
    lines.add(Words.count(check.getRecords(), "record") + " checked.");
    if (!check.getAnchor().isEmpty()) {
      lines.add("Keep this anchor somewhere else, to check against later: " + check.getAnchor());
    }
    return check.getIntact()
        ? new Banner(Tone.COMPLIANT, "The history is intact", lines)
        : new Banner(Tone.FAILED, "The history has been altered", lines);
  }

  private Page page(Visit visit) {
    return page(visit, List.of());
  }

  private Page page(Visit visit, List<Part> outcome) {
    ListHistoryRequest.Builder request =
        ListHistoryRequest.newBuilder()
            .setDisplayId(visit.id())
            .setPageSize(PAGE_SIZE)
            .setPageToken(visit.query("page"));
    if (!visit.query("kind").isEmpty()) {
      request.addKinds(Typed.choice(visit.query("kind"), HistoryRecord.Kind.RUN));
    }
    Typed.time(visit.query("until"), visit.zone()).ifPresent(request::setUntil);
    Page page = DisplayTab.HISTORY.page(visit, services.display(visit.id())).add(outcome);
    ListHistoryResponse history = services.history().listHistory(request.build());
    List<Part> buttons =
        new ArrayList<>(
            List.of(new Link("All of it as CSV", DisplayTab.HISTORY.of(visit.id()) + ".csv")));
    if (visit.may(Permit.PHYSICIST)) {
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
            Words.percent(run.hasContrastErrorPercent(), run.getContrastErrorPercent()))
        : entry.getSummary();
  }

  static Table table(Visit visit, List<HistoryRecord> records) {
    return Table.of(
        List.of("When", "Record", "What", "Recorded by", "Hash", "Result"),
        records,
        each ->
            List.of(
                visit.when(each.getOccurredAt()),
                Label.link(
                        Words.of(each.getKind()),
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
                    ? Words.badge(each.getRun())
                    : each.hasVisualTest()
                        ? Words.passed(each.getVisualTest().getPassed())
                        : new Label("")),
        "Nothing was recorded.");
  }
}
