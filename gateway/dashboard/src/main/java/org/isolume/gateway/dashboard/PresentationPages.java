package org.isolume.gateway.dashboard;

import com.google.protobuf.Timestamp;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Badge;
import org.isolume.gateway.dashboard.Component.Banner;
import org.isolume.gateway.dashboard.Component.Button;
import org.isolume.gateway.dashboard.Component.Card;
import org.isolume.gateway.dashboard.Component.Fact;
import org.isolume.gateway.dashboard.Component.Facts;
import org.isolume.gateway.dashboard.Component.Label;
import org.isolume.gateway.dashboard.Component.Notes;
import org.isolume.gateway.dashboard.Component.Region;
import org.isolume.gateway.dashboard.Component.Table;
import org.isolume.gateway.http.Response;
import org.isolume.v1.DicomQueue;
import org.isolume.v1.GetPresentationStateRequest;
import org.isolume.v1.ListDicomQueuesRequest;
import org.isolume.v1.ListPresentationStatesRequest;
import org.isolume.v1.ListPresentationStatesResponse;
import org.isolume.v1.PresentationStateHeader;
import org.isolume.v1.PresentationStateRecord;
import org.isolume.v1.RetryDicomQueuesRequest;
import org.isolume.v1.ViewingDisplay;
import org.isolume.v1.ViewingVerdict;

/** DICOM presentation states, each with the state of the displays that it was made on. */
record PresentationPages(Services services) {
  private static final String PATH = "/presentation-states";
  private static final int LATEST = 5;

  void addTo(Routes routes) {
    routes.page(PATH, RequiredRole.VIEWER, this::list);
    routes.page(PATH + "/{id}", RequiredRole.VIEWER, this::detail);
    routes.post("/dicom-queues/retry", RequiredRole.PHYSICIST, this::retry, this::list);
  }

  /** A card of the last few that were made at a display, if there are any. */
  List<Component> latest(PageRequest visit, String displayId) {
    ListPresentationStatesRequest request =
        ListPresentationStatesRequest.newBuilder()
            .setDisplayId(displayId)
            .setPageSize(LATEST)
            .build();
    return Services.ifThere(() -> services.presentationStates().listPresentationStates(request))
        .filter(found -> found.getPresentationStatesCount() > 0)
        .<Component>map(
            found ->
                new Card(
                    "Latest presentation states", table(visit, found.getPresentationStatesList())))
        .stream()
        .toList();
  }

  private Page list(PageRequest visit) {
    ListPresentationStatesResponse found = search(visit);
    List<Component> list =
        new ArrayList<>(List.of(new Card("", table(visit, found.getPresentationStatesList()))));
    list.addAll(visit.pager(found.getNextPageToken()));
    return new Page(
            Section.PRESENTATION,
            "Presentation states",
            "Whether the displays were fit to read on when each was made")
        .add(
            Inputs.query(
                visit,
                "Search",
                Field.search("Search", "A whole SOP Instance UID or Study Instance UID"),
                Field.select(
                    "verdict",
                    "Displays",
                    "In any state",
                    Choices.of(
                        ViewingVerdict.VIEWING_VERDICT_COMPLIANT,
                        ViewingVerdict.VIEWING_VERDICT_NOT_COMPLIANT,
                        ViewingVerdict.VIEWING_VERDICT_UNKNOWN))),
            new Region("states", 0, list))
        .add(queues(visit));
  }

  private ListPresentationStatesResponse search(PageRequest visit) {
    String uid = visit.query("q");
    if (!uid.matches("[0-9.]{0,64}")) {
      return ListPresentationStatesResponse.getDefaultInstance();
    }
    Optional<PresentationStateRecord> one =
        uid.isEmpty() ? Optional.empty() : Services.ifThere(() -> get(uid));
    if (one.isPresent()) {
      return ListPresentationStatesResponse.newBuilder().addPresentationStates(one.get()).build();
    }
    return services
        .presentationStates()
        .listPresentationStates(
            ListPresentationStatesRequest.newBuilder()
                .setStudyInstanceUid(uid)
                .setVerdict(
                    FormValues.choice(
                        visit.query("verdict"), ViewingVerdict.VIEWING_VERDICT_UNSPECIFIED))
                .setPageToken(visit.query("page"))
                .build());
  }

  private PresentationStateRecord get(String uid) {
    return services
        .presentationStates()
        .getPresentationState(
            GetPresentationStateRequest.newBuilder().setSopInstanceUid(uid).build());
  }

  private static Table table(PageRequest visit, List<PresentationStateRecord> records) {
    return Table.of(
        List.of("Displays", "Created", "Workstation", "Why"),
        records,
        each ->
            List.of(
                badge(each.getVerdict()),
                Label.link(
                    visit.minute(created(each.getHeader())),
                    each.getHeader().getSopInstanceUid(),
                    PATH + "/" + Paths.encode(each.getHeader().getSopInstanceUid())),
                workstation(each),
                new Label(
                    each.getReason(),
                    each.getRefused() ? "Refused: it did not reach the PACS" : "")),
        "No presentation states.");
  }

  private static Timestamp created(PresentationStateHeader header) {
    return header.hasCreateTime() ? header.getCreateTime() : header.getReceiveTime();
  }

  private static Label workstation(PresentationStateRecord state) {
    return state.getWorkstationId().isEmpty()
        ? new Label("Not in the fleet")
        : Label.link(state.getWorkstationName(), "", Paths.workstation(state.getWorkstationId()));
  }

  private static Badge badge(ViewingVerdict verdict) {
    StatusStyle tone =
        switch (verdict) {
          case VIEWING_VERDICT_COMPLIANT -> StatusStyle.COMPLIANT;
          case VIEWING_VERDICT_NOT_COMPLIANT -> StatusStyle.FAILED;
          default -> StatusStyle.UNKNOWN;
        };
    return new Badge(tone, Labels.of(verdict));
  }

  private Page detail(PageRequest visit) {
    PresentationStateRecord state = get(visit.id());
    PresentationStateHeader header = state.getHeader();
    Badge badge = badge(state.getVerdict());
    return new Page(Section.PRESENTATION, "Presentation state", header.getSopInstanceUid())
        .under("Presentation states", PATH)
        .add(
            new Banner(
                badge.tone(),
                badge.text() + (state.getRefused() ? ", and refused" : ""),
                List.of(state.getReason())),
            new Card(
                "The displays when it was made",
                Table.of(
                    List.of(
                        "State",
                        "Display",
                        "Why",
                        "Calibration",
                        "Luminance (cd/m²)",
                        "Room light"),
                    state.getDisplaysList(),
                    display -> row(visit, display, created(header)),
                    "No displays are known.")),
            new Card(
                "Instance",
                new Facts(
                    new Fact("Created", visit.minute(header.getCreateTime())),
                    new Fact("Received", visit.minute(header.getReceiveTime())),
                    new Fact("Workstation", workstation(state)),
                    new Fact("Calling AE title", header.getCallingAeTitle()),
                    new Fact("Station name", header.getStationName()),
                    new Fact("Study Instance UID", header.getStudyInstanceUid()),
                    new Fact("SOP Class UID", header.getSopClassUid()),
                    new Fact("Route", Labels.of(state.getAction())),
                    new Fact("Annotated copy", state.getAnnotatedSopInstanceUid())),
                new Notes(header.getNotesList())));
  }

  private static List<Component> row(PageRequest visit, ViewingDisplay display, Timestamp created) {
    return List.of(
        badge(display.getVerdict()),
        Label.link(
            display.getName(),
            Labels.joined(display.getModel(), display.getEmulated() ? "emulated" : ""),
            Paths.display(display.getDisplayId())
                + "?at="
                + visit.local(created).toLocalDateTime()),
        new Label(display.getReason()),
        new Label(visit.day(display.getCalibrationTime()), display.getCalibrationTarget())
            .unbroken(),
        new Label(
            display.hasMaxLuminance()
                ? Text.number(display.getMinLuminance())
                    + " to "
                    + Text.number(display.getMaxLuminance())
                : Labels.NONE),
        new Label(
            display.hasIlluminanceLux()
                ? Text.number(display.getIlluminanceLux()) + " lux"
                : Labels.NONE));
  }

  private List<Component> queues(PageRequest visit) {
    List<DicomQueue> queues =
        Services.ifThere(
                () ->
                    services
                        .dicomQueues()
                        .listDicomQueues(ListDicomQueuesRequest.getDefaultInstance())
                        .getQueuesList())
            .orElse(List.of());
    if (queues.isEmpty()) {
      return List.of();
    }
    return List.of(
        new Card(
            "Waiting in this gateway",
            Table.of(
                List.of("Destination", "Waiting", "Oldest", "Problem", ""),
                queues,
                queue ->
                    List.of(
                        new Label(queue.getName(), queue.getAddress()),
                        new Label(String.valueOf(queue.getWaiting())),
                        visit.when(queue.getOldestTime()),
                        new Label(queue.getProblem()),
                        queue.getWaiting() == 0
                            ? new Label("")
                            : Editing.buttons(
                                visit,
                                RequiredRole.PHYSICIST,
                                new Button("Retry now", "/dicom-queues/retry", ""))),
                "")));
  }

  private Response retry(PageRequest visit) {
    services.dicomQueues().retryDicomQueues(RetryDicomQueuesRequest.getDefaultInstance());
    return Response.redirect(PATH);
  }
}
