package org.isolume.gateway.dashboard.admin;

import com.google.common.primitives.Longs;
import java.time.LocalDate;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.fleet.HistoryPages;
import org.isolume.gateway.dashboard.ui.AdminTab;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Button;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRenderer;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Routes;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.Response;
import org.isolume.v1.ArchiveGrpc;
import org.isolume.v1.ArchivePiece;
import org.isolume.v1.AuditEvent;
import org.isolume.v1.BackUpFleetRequest;
import org.isolume.v1.ExportFleetRequest;
import org.isolume.v1.ListAuditEventsRequest;

/** The audit trail, the verification of the history, exports and backups. */
public record AuditPages(Services services) {
  private static final int PAGE_SIZE = 100;

  public void addTo(Routes routes) {
    routes.page(AdminTab.AUDIT.path(), RequiredRole.ADMINISTRATOR, this::trail);
    AdminTab.ARCHIVE.serve(routes, request -> archive(List.of()), this::verify);
    ArchiveGrpc.ArchiveBlockingStub archive = ArchiveGrpc.newBlockingStub(services.channel());
    download(routes, "export", () -> archive.exportFleet(ExportFleetRequest.getDefaultInstance()));
    download(routes, "backup", () -> archive.backUpFleet(BackUpFleetRequest.getDefaultInstance()));
  }

  private Page trail(PageRequest request) {
    List<AuditEvent> events =
        services
            .access()
            .listAuditEvents(
                ListAuditEventsRequest.newBuilder()
                    .setActor(request.query("actor"))
                    .setBeforeId(
                        Objects.requireNonNullElse(Longs.tryParse(request.query("page")), 0L))
                    .setPageSize(PAGE_SIZE)
                    .build())
            .getEventsList();
    Table table =
        Table.of(
            List.of("When", "Who", "Did", "Outcome"),
            events,
            event ->
                List.of(
                    request.timeCell(event.getTime()),
                    new Label(event.getActor(), event.getAddress()),
                    new Label(event.getAction(), event.getSubject()),
                    new Badge(
                        event.getOutcome().equals("OK") ? StatusStyle.PLAIN : StatusStyle.FAILED,
                        event.getOutcome())),
            "Nothing was recorded.");
    return AdminTab.AUDIT
        .page()
        .add(HtmlForm.query(request, "Show", Field.text("actor", "Who")), new Card("", table))
        .add(
            request.pager(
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
                HtmlForm.post(
                    path, "Verify", Field.text("anchor", "Anchor").hint("It may be empty"))),
            new Card(
                "Copies",
                new Paragraph(
                    "An export is for other programs and holds no secrets. A backup holds password hashes, and is restored with isolume fleet restore."),
                new Actions(
                    new Button("Download an export", path + "/export", ""),
                    new Button("Download a backup", path + "/backup", ""))));
  }

  private Response verify(PageRequest request) {
    return PageRenderer.render(
        request,
        archive(List.of(new HistoryPages(services).verified("", request.field("anchor")))));
  }

  private static void download(Routes routes, String name, Supplier<Iterator<ArchivePiece>> call) {
    routes.post(
        AdminTab.ARCHIVE.path() + "/" + name,
        RequiredRole.ADMINISTRATOR,
        request ->
            Response.stream(
                    "application/zip",
                    out -> {
                      for (Iterator<ArchivePiece> pieces = call.get(); pieces.hasNext(); ) {
                        pieces.next().getContent().writeTo(out);
                      }
                    })
                .withFileName("isolume-" + name + "-" + LocalDate.now(request.zone()) + ".zip"),
        request -> archive(List.of()));
  }
}
