package org.isolume.gateway.dashboard.fleet;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.ui.AdminTab;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Fact;
import org.isolume.gateway.dashboard.ui.Component.Facts;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Component.Region;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Routes;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.Response;
import org.isolume.v1.DisplayMatching;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetWorkstationStateRequest;
import org.isolume.v1.ListWorkstationsRequest;
import org.isolume.v1.ListWorkstationsResponse;
import org.isolume.v1.WorkstationState;

/** Workstations, their displays, and how well those match. */
public record WorkstationPages(Services services) {
  static final String PATH = "/workstations";

  public void addTo(Routes routes) {
    routes.page(PATH, RequiredRole.VIEWER, this::list);
    routes.post(PATH, RequiredRole.PHYSICIST, request -> save(request, ""), this::list);
    routes.page(PATH + "/{id}", RequiredRole.VIEWER, this::workstation);
    routes.post(
        PATH + "/{id}",
        RequiredRole.PHYSICIST,
        request -> save(request, request.id()),
        this::workstation);
  }

  private Page list(PageRequest request) {
    ListWorkstationsResponse found =
        services
            .inventory()
            .listWorkstations(
                ListWorkstationsRequest.newBuilder()
                    .setQuery(request.query("q"))
                    .setSiteId(request.query("site"))
                    .setIncludeRetired(true)
                    .setPageToken(request.query("page"))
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
        PlacePages.tabbedPage(PATH)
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
                form(PATH, FleetWorkstation.getDefaultInstance())))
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

  private Page workstation(PageRequest request) {
    WorkstationState state =
        services
            .fleet()
            .getWorkstationState(
                GetWorkstationStateRequest.newBuilder().setWorkstationId(request.id()).build());
    FleetWorkstation workstation = state.getWorkstation();
    Page page =
        new Page(Section.PLACES, workstation.getName(), Labels.place(workstation))
            .backTo("Workstations", PATH)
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
    if (request.hasRole(RequiredRole.PHYSICIST)) {
      page.addActions(
              new Link("Add a display", "/add-display?workstation=" + Paths.encode(request.id())))
          .add(new Card("Settings", form(request.path(), workstation)));
    }
    return request.hasRole(RequiredRole.ADMINISTRATOR)
        ? page.addActions(
            new Link(
                "Enrol it again",
                AdminTab.ENROLMENT.path() + "?workstation=" + Paths.encode(request.id())))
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

  private HtmlForm form(String action, FleetWorkstation workstation) {
    return HtmlForm.post(
        action,
        "Save",
        Field.text("name", "Name").required().value(workstation.getName()),
        new SelectOptions(services).room("Not placed").value(workstation.getRoomId()),
        Field.text("titles", "AE titles")
            .hint("With commas between them")
            .value(String.join(", ", workstation.getAeTitlesList())),
        Field.text("station", "DICOM station name").value(workstation.getStationName()),
        Field.flag("retired", "Status", "In use", "Retired", workstation.getRetired()));
  }

  private Response save(PageRequest request, String id) {
    FleetWorkstation workstation =
        FleetWorkstation.newBuilder()
            .setId(id)
            .setName(request.field("name"))
            .setRoomId(request.field("room"))
            .addAllAeTitles(
                Splitter.on(',').trimResults().omitEmptyStrings().split(request.field("titles")))
            .setStationName(request.field("station"))
            .setRetired(request.flag("retired"))
            .build();
    return Response.redirect(
        Paths.workstation(services.inventory().saveWorkstation(workstation).getId()));
  }
}
