package org.isolume.gateway.dashboard.fleet;

import com.google.protobuf.Timestamp;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isolume.core.Text;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Fact;
import org.isolume.gateway.dashboard.ui.Component.Facts;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Notes;
import org.isolume.gateway.dashboard.ui.Component.Region;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.GetPresentationStateRequest;
import org.isolume.v1.ListPresentationStatesRequest;
import org.isolume.v1.ListPresentationStatesResponse;
import org.isolume.v1.PresentationStateHeader;
import org.isolume.v1.PresentationStateRecord;
import org.isolume.v1.RetryDicomQueuesRequest;
import org.isolume.v1.ViewingDisplay;
import org.isolume.v1.ViewingVerdict;

/** DICOM presentation states, each with the state of the displays that it was made on. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record PresentationStateController(Services services) {
  private static final String PATH = Paths.PRESENTATION_STATES;
  private static final int LATEST = 5;

  /** A card of the last few that were made at a display, if there are any. */
  List<Component> latest(PageRequest request, String displayId) {
    ListPresentationStatesRequest call =
        ListPresentationStatesRequest.newBuilder()
            .setDisplayId(displayId)
            .setPageSize(LATEST)
            .build();
    return Services.ifFound(() -> services.presentationStates().listPresentationStates(call))
        .filter(found -> found.getPresentationStatesCount() > 0)
        .<Component>map(
            found ->
                new Card(
                    "Latest presentation states",
                    table(request, found.getPresentationStatesList())))
        .stream()
        .toList();
  }

  @Get(PATH)
  Page list(
      PageRequest request,
      @QueryValue(defaultValue = "") String q,
      @QueryValue(defaultValue = "") String verdict,
      @QueryValue(value = "page", defaultValue = "") String pageToken) {
    ListPresentationStatesResponse found = search(q.strip(), verdict, pageToken);
    List<Component> list =
        new ArrayList<>(List.of(new Card("", table(request, found.getPresentationStatesList()))));
    list.addAll(request.pager(found.getNextPageToken()));
    return new Page(
            request,
            Section.PRESENTATION,
            "Presentation states",
            "Whether the displays were fit to read on when each was made")
        .add(
            HtmlForm.query(
                request,
                "Search",
                Field.search("Search", "A whole SOP Instance UID or Study Instance UID"),
                Field.select(
                    "verdict",
                    "Displays",
                    "In any state",
                    SelectOptions.of(
                        ViewingVerdict.VIEWING_VERDICT_COMPLIANT,
                        ViewingVerdict.VIEWING_VERDICT_NOT_COMPLIANT,
                        ViewingVerdict.VIEWING_VERDICT_UNKNOWN))),
            new Region("states", 0, list))
        .add(new DicomQueueController(services).summary(request));
  }

  /** Tries the queues again, and returns to the list, which shows them all. */
  @Post(DicomQueueController.RETRY)
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> retryQueues(PageRequest request) {
    request.ifRefused(() -> list(request, "", "", ""));
    services.dicomQueues().retryDicomQueues(RetryDicomQueuesRequest.getDefaultInstance());
    return Responses.redirect(PATH);
  }

  private ListPresentationStatesResponse search(String uid, String verdict, String pageToken) {
    if (!uid.matches("[0-9.]{0,64}")) {
      return ListPresentationStatesResponse.getDefaultInstance();
    }
    Optional<PresentationStateRecord> one =
        uid.isEmpty() ? Optional.empty() : Services.ifFound(() -> get(uid));
    if (one.isPresent()) {
      return ListPresentationStatesResponse.newBuilder().addPresentationStates(one.get()).build();
    }
    return services
        .presentationStates()
        .listPresentationStates(
            ListPresentationStatesRequest.newBuilder()
                .setStudyInstanceUid(uid)
                .setVerdict(
                    FormValues.parseChoice(verdict, ViewingVerdict.VIEWING_VERDICT_UNSPECIFIED))
                .setPageToken(pageToken)
                .build());
  }

  private PresentationStateRecord get(String uid) {
    return services
        .presentationStates()
        .getPresentationState(
            GetPresentationStateRequest.newBuilder().setSopInstanceUid(uid).build());
  }

  private static Table table(PageRequest request, List<PresentationStateRecord> records) {
    return Table.of(
        List.of("Displays", "Created", "Workstation", "Why"),
        records,
        each ->
            List.of(
                badge(each.getVerdict()),
                Label.link(
                    request.minute(created(each.getHeader())),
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
        ? new Label("Not known")
        : Label.link(state.getWorkstationName(), "", Paths.workstation(state.getWorkstationId()));
  }

  static Badge badge(ViewingVerdict verdict) {
    StatusStyle style =
        switch (verdict) {
          case VIEWING_VERDICT_COMPLIANT -> StatusStyle.COMPLIANT;
          case VIEWING_VERDICT_NOT_COMPLIANT -> StatusStyle.FAILED;
          default -> StatusStyle.UNKNOWN;
        };
    return new Badge(style, Labels.of(verdict));
  }

  @Get(PATH + "/{id}")
  Page detail(PageRequest request, @PathVariable String id) {
    PresentationStateRecord state = get(id);
    PresentationStateHeader header = state.getHeader();
    Badge badge = badge(state.getVerdict());
    return new Page(request, Section.PRESENTATION, "Presentation state", header.getSopInstanceUid())
        .backTo("Presentation states", PATH)
        .add(
            new Banner(
                badge.style(),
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
                    display -> row(request, display, created(header)),
                    "No displays are known.")),
            new Card(
                "Instance",
                new Facts(
                    new Fact("Created", request.minute(header.getCreateTime())),
                    new Fact("Received", request.minute(header.getReceiveTime())),
                    new Fact("Workstation", workstation(state)),
                    new Fact(
                        "Calling AE title",
                        header.getCallingAeTitle() + (header.getFromRouter() ? " (a router)" : "")),
                    new Fact("Station name", header.getStationName()),
                    new Fact("Station AE title", header.getStationAeTitle()),
                    new Fact("Study Instance UID", header.getStudyInstanceUid()),
                    new Fact("SOP Class UID", header.getSopClassUid()),
                    new Fact("Route", Labels.of(state.getAction())),
                    new Fact("Annotated copy", state.getAnnotatedSopInstanceUid())),
                new Notes(header.getNotesList())));
  }

  private static List<Component> row(
      PageRequest request, ViewingDisplay display, Timestamp created) {
    return List.of(
        badge(display.getVerdict()),
        Label.link(
            display.getName(),
            Labels.joined(display.getModel(), display.getEmulated() ? "emulated" : ""),
            Paths.display(display.getDisplayId())
                + "?at="
                + request.zoned(created).toLocalDateTime()),
        new Label(display.getReason()),
        new Label(request.day(display.getCalibrationTime()), display.getCalibrationTarget())
            .noWrap(),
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
}
