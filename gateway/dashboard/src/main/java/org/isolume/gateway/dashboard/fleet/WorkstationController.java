package org.isolume.gateway.dashboard.fleet;

import com.google.common.base.Splitter;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.AdminTab;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Fact;
import org.isolume.gateway.dashboard.ui.Component.Facts;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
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
import org.isolume.v1.DisplayMatching;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetWorkstationStateRequest;
import org.isolume.v1.ListMergesRequest;
import org.isolume.v1.ListWorkstationsRequest;
import org.isolume.v1.ListWorkstationsResponse;
import org.isolume.v1.WorkstationState;

/** Workstations, their displays, and how well those match. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record WorkstationController(Services services) {
  static final String PATH = "/workstations";

  @Get(PATH)
  Page list(
      PageRequest request,
      @QueryValue(defaultValue = "") String q,
      @QueryValue(defaultValue = "") String site,
      @QueryValue(value = "page", defaultValue = "") String pageToken) {
    ListWorkstationsResponse found =
        services
            .inventory()
            .listWorkstations(
                ListWorkstationsRequest.newBuilder()
                    .setQuery(q.strip())
                    .setSiteId(site)
                    .setIncludeRetired(true)
                    .setPageToken(pageToken)
                    .build());
    Table table =
        Table.of(
            List.of("Workstation", "Place", "Daemon", "Last heard", "AE titles"),
            found.getWorkstationsList(),
            each ->
                List.of(
                    Label.link(
                        each.getName(), each.getOperatingSystem(), Paths.workstation(each.getId())),
                    new Label(each.getRoomName(), each.getSiteName()),
                    daemon(each),
                    request.timeCell(each.getLastSeenAt()),
                    new Label(String.join(", ", each.getAeTitlesList()))),
            "No workstations.");
    List<Component> list = new ArrayList<>(List.of(new Card("", table)));
    list.addAll(request.pager(found.getNextPageToken()));
    Page page =
        PlaceController.tabbedPage(request, PATH)
            .add(
                HtmlForm.query(
                    request,
                    "Search",
                    Field.search("Search", "Name or host name"),
                    new SelectOptions(services).site("All sites")),
                new Region("workstations", 0, list));
    if (request.hasRole(RequiredRole.ADMINISTRATOR)) {
      page.addActions(new Link("Enrol a workstation", AdminTab.ENROLMENT.path()));
    }
    return request.hasRole(RequiredRole.PHYSICIST)
        ? page.add(
            new Card(
                "Add a workstation that has no daemon",
                form(request, PATH, FleetWorkstation.getDefaultInstance())))
        : page;
  }

  private static Badge daemon(FleetWorkstation workstation) {
    if (workstation.getRetired() || !workstation.hasLastSeenAt()) {
      return new Badge(StatusStyle.UNKNOWN, workstation.getRetired() ? "Retired" : "None");
    }
    return workstation.getOnline()
        ? new Badge(StatusStyle.COMPLIANT, "Online")
        : new Badge(StatusStyle.MARGINAL, "Offline");
  }

  @Get(PATH + "/{id}")
  Page workstation(PageRequest request, @PathVariable String id) {
    WorkstationState state =
        services
            .fleet()
            .getWorkstationState(
                GetWorkstationStateRequest.newBuilder().setWorkstationId(id).build());
    FleetWorkstation workstation = state.getWorkstation();
    Page page =
        new Page(request, Section.PLACES, workstation.getName(), Labels.place(workstation))
            .backTo("Workstations", PATH)
            .add(
                new Banner(
                    state.getMayRead() ? StatusStyle.COMPLIANT : StatusStyle.UNKNOWN,
                    state.getMayRead()
                        ? "Fit to read on"
                        : "Not every connected display is fit to read on",
                    List.of(state.getReason())))
            .add(
                MergeController.notices(
                    services, ListMergesRequest.newBuilder().setWorkstationId(workstation.getId())))
            .add(new Card("Displays", displays(state)));
    for (DisplayMatching matching : state.getMatchingList()) {
      page.add(
          new Card(
              "Matching of its " + matching.getUse() + " displays",
              new Paragraph(
                  "Their whites differ by "
                      + Labels.percent(true, matching.getLuminanceDifferencePercent())
                      + (matching.hasColorDistance()
                          ? Text.format(" and by %.4f in u′v′.", matching.getColorDistance())
                          : ".")),
              Results.tests(matching.getTestsList())));
    }
    page.add(
        new Card(
            "Workstation",
            new Facts(
                new Fact("Daemon", daemon(workstation)),
                new Fact("Last heard", request.minute(workstation.getLastSeenAt())),
                new Fact("Host name", workstation.getHostName()),
                new Fact("Operating system", workstation.getOperatingSystem()),
                new Fact("Isolume", workstation.getSoftwareVersion()))));
    if (request.hasRole(RequiredRole.PHYSICIST, workstation.getSiteId())) {
      page.addActions(new Link("Add a display", "/add-display?workstation=" + Paths.encode(id)))
          .add(new Card("Settings", form(request, request.path(), workstation)));
    }
    return request.hasRole(RequiredRole.ADMINISTRATOR, workstation.getSiteId())
        ? page.addActions(
            new Link(
                "Enrol it again", AdminTab.ENROLMENT.path() + "?workstation=" + Paths.encode(id)))
        : page;
  }

  private static Table displays(WorkstationState state) {
    return Table.of(
        List.of("State", "Display", "Why", "White (cd/m²)"),
        state.getDisplaysList(),
        each ->
            List.of(
                Labels.badge(each.getStatus()),
                Label.link(
                    each.getDisplay().getName(),
                    Labels.model(each.getDisplay()),
                    Paths.display(each.getDisplay().getId())),
                new Label(Labels.reasons(each)),
                new Label(
                    Labels.figure(
                        each.getLastRun().hasMaxLuminance(), each.getLastRun().getMaxLuminance()))),
        "No displays.");
  }

  private HtmlForm form(PageRequest request, String action, FleetWorkstation workstation) {
    return HtmlForm.post(
        action,
        "Save",
        Field.version(workstation.getVersion()),
        Field.text("name", "Name").required().value(workstation.getName()),
        new SelectOptions(services)
            .room(request, RequiredRole.PHYSICIST, "Not placed")
            .value(workstation.getRoomId()),
        Field.text("titles", "AE titles")
            .hint("With commas between them")
            .value(String.join(", ", workstation.getAeTitlesList())),
        Field.text("station", "DICOM station name").value(workstation.getStationName()),
        Field.flag("retired", "Status", "In use", "Retired", workstation.getRetired()));
  }

  @Post(PATH)
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> add(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> list(request, "", "", ""));
    return save(form, "");
  }

  @Post(PATH + "/{id}")
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> update(PageRequest request, @PathVariable String id, @Body FormValues form) {
    request.ifRefused(() -> workstation(request, id));
    return save(form, id);
  }

  private HttpResponse<?> save(FormValues form, String id) {
    FleetWorkstation.Builder workstation =
        FleetWorkstation.newBuilder()
            .setId(id)
            .setName(form.text("name"))
            .setRoomId(form.text("room"))
            .addAllAeTitles(
                Splitter.on(',').trimResults().omitEmptyStrings().split(form.text("titles")))
            .setStationName(form.text("station"))
            .setRetired(form.flag("retired"));
    form.version().ifPresent(workstation::setIfVersion);
    return Responses.redirect(
        Paths.workstation(services.inventory().saveWorkstation(workstation.build()).getId()));
  }
}
