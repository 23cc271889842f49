package org.isolume.gateway.dashboard;

import com.google.common.primitives.Longs;
import java.time.LocalDate;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Actions;
import org.isolume.gateway.dashboard.Component.Badge;
import org.isolume.gateway.dashboard.Component.Button;
import org.isolume.gateway.dashboard.Component.Card;
import org.isolume.gateway.dashboard.Component.Label;
import org.isolume.gateway.dashboard.Component.Paragraph;
import org.isolume.gateway.dashboard.Component.Table;
import org.isolume.gateway.http.Response;
import org.isolume.v1.ArchiveGrpc;
import org.isolume.v1.ArchivePiece;
import org.isolume.v1.AuditEvent;
import org.isolume.v1.BackUpFleetRequest;
import org.isolume.v1.ExportFleetRequest;
import org.isolume.v1.ListAuditEventsRequest;

/** Who did what, whether the history is intact, and copies of all of it. */
record AuditPages(Services services) {
  private static final int PAGE_SIZE = 100;

  void addTo(Routes routes) {
    routes.page(AdminTab.AUDIT.path(), RequiredRole.ADMINISTRATOR, this::trail);
    AdminTab.ARCHIVE.serve(routes, visit -> archive(List.of()), this::verify);
    ArchiveGrpc.ArchiveBlockingStub archive = ArchiveGrpc.newBlockingStub(services.channel());
    download(routes, "export", () -> archive.exportFleet(ExportFleetRequest.getDefaultInstance()));
    download(routes, "backup", () -> archive.backUpFleet(BackUpFleetRequest.getDefaultInstance()));
  }

  private Page trail(PageRequest visit) {
    List<AuditEvent> events =
        services
            .access()
            .listAuditEvents(
                ListAuditEventsRequest.newBuilder()
                    .setActor(visit.query("actor"))
                    .setBeforeId(
                        Objects.requireNonNullElse(Longs.tryParse(visit.query("page")), 0L))
                    .setPageSize(PAGE_SIZE)
                    .build())
            .getEventsList();
    Table table =
        Table.of(
            List.of("When", "Who", "Did", "Outcome"),
            events,
            event ->
                List.of(
                    visit.when(event.getTime()),
                    new Label(event.getActor(), event.getAddress()),
                    new Label(event.getAction(), event.getSubject()),
                    new Badge(
                        event.getOutcome().equals("OK") ? StatusStyle.PLAIN : StatusStyle.FAILED,
                        event.getOutcome())),
            "Nothing was recorded.");
    return AdminTab.AUDIT
        .page()
        .add(Inputs.query(visit, "Show", Field.text("actor", "Who")), new Card("", table))
        .add(
            visit.pager(
                events.size() < PAGE_SIZE
                    ? ""
                    : String.valueOf(events.get(PAGE_SIZE - 1).getId())));
  }

  private static Page archive(List<Component> outcome) {
    String path = AdminTab.ARCHIVE.path();
    return AdminTab.ARCHIVE
        .page()
        .add(outcome)
        .add(
            new Card(
                "Verify the history",
                new Paragraph(
                    "Works out the hash of every record again. With an anchor from an earlier check, it also proves that nothing from then has been rewritten."),
                Inputs.post(
                    path, "Verify", Field.text("anchor", "Anchor").hint("It may be empty"))),
            new Card(
                "Copies",
                new Paragraph(
                    "An export is for other programs and holds no secrets. A backup holds password hashes, and is restored with isolume fleet restore."),
                new Actions(
                    new Button("Download an export", path + "/export", ""),
                    new Button("Download a backup", path + "/backup", ""))));
  }

  private Response verify(PageRequest visit) {
    return PageRenderer.render(
        visit, archive(List.of(new HistoryPages(services).verified("", visit.field("anchor")))));
  }

  private static void download(Routes routes, String name, Supplier<Iterator<ArchivePiece>> call) {
    routes.post(
        AdminTab.ARCHIVE.path() + "/" + name,
        RequiredRole.ADMINISTRATOR,
        visit ->
            Response.stream(
                    "application/zip",
                    out -> {
                      for (Iterator<ArchivePiece> pieces = call.get(); pieces.hasNext(); ) {
                        pieces.next().getContent().writeTo(out);
                      }
                    })
                .withFileName("isolume-" + name + "-" + LocalDate.now(visit.zone()) + ".zip"),
        visit -> archive(List.of()));
  }
}
