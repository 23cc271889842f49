package org.isolume.gateway.dashboard;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Badge;
import org.isolume.gateway.dashboard.Component.Card;
import org.isolume.gateway.dashboard.Component.Fact;
import org.isolume.gateway.dashboard.Component.Facts;
import org.isolume.gateway.dashboard.Component.Label;
import org.isolume.gateway.dashboard.Component.Link;
import org.isolume.gateway.dashboard.Component.Paragraph;
import org.isolume.gateway.dashboard.Component.Region;
import org.isolume.gateway.dashboard.Component.Table;
import org.isolume.gateway.http.Response;
import org.isolume.v1.DisplayMatching;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetWorkstationStateRequest;
import org.isolume.v1.ListWorkstationsRequest;
import org.isolume.v1.ListWorkstationsResponse;
import org.isolume.v1.WorkstationState;

/** Workstations, their displays, and how well those match. */
record WorkstationPages(Services services) {
  static final String PATH = "/workstations";

  void addTo(Routes routes) {
    routes.page(PATH, RequiredRole.VIEWER, this::list);
    routes.post(PATH, RequiredRole.PHYSICIST, visit -> save(visit, ""), this::list);
    routes.page(PATH + "/{id}", RequiredRole.VIEWER, this::workstation);
    routes.post(
        PATH + "/{id}",
        RequiredRole.PHYSICIST,
        visit -> save(visit, visit.id()),
        this::workstation);
  }

  private Page list(PageRequest visit) {
    ListWorkstationsResponse found =
        services
            .inventory()
            .listWorkstations(
                ListWorkstationsRequest.newBuilder()
                    .setQuery(visit.query("q"))
                    .setSiteId(visit.query("site"))
                    .setIncludeRetired(true)
                    .setPageToken(visit.query("page"))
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
                    visit.when(each.getLastSeenAt()),
                    new Label(String.join(", ", each.getAeTitlesList()))),
            "No workstations.");
    List<Component> list = new ArrayList<>(List.of(new Card("", table)));
    list.addAll(visit.pager(found.getNextPageToken()));
    Page page =
        PlacePages.frame(PATH)
            .add(
                Inputs.query(
                    visit,
                    "Search",
                    Field.search("Search", "Name or host name"),
                    new Choices(services).site("All sites")),
                new Region("workstations", 0, list));
    if (visit.may(RequiredRole.ADMINISTRATOR)) {
      page.offer(new Link("Enrol a workstation", AdminTab.ENROLMENT.path()));
    }
    return visit.may(RequiredRole.PHYSICIST)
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

  private Page workstation(PageRequest visit) {
    WorkstationState state =
        services
            .fleet()
            .getWorkstationState(
                GetWorkstationStateRequest.newBuilder().setWorkstationId(visit.id()).build());
    FleetWorkstation workstation = state.getWorkstation();
    Page page =
        new Page(Section.PLACES, workstation.getName(), Labels.place(workstation))
            .under("Workstations", PATH)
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
                new Fact("Last heard", visit.minute(workstation.getLastSeenAt())),
                new Fact("Host name", workstation.getHostName()),
                new Fact("Operating system", workstation.getOperatingSystem()),
                new Fact("Isolume", workstation.getSoftwareVersion()))));
    if (visit.may(RequiredRole.PHYSICIST)) {
      page.offer(new Link("Add a display", "/add-display?workstation=" + Paths.encode(visit.id())))
          .add(new Card("Settings", form(visit.path(), workstation)));
    }
    return visit.may(RequiredRole.ADMINISTRATOR)
        ? page.offer(
            new Link(
                "Enrol it again",
                AdminTab.ENROLMENT.path() + "?workstation=" + Paths.encode(visit.id())))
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

  private Inputs form(String action, FleetWorkstation workstation) {
    return Inputs.post(
        action,
        "Save",
        Field.text("name", "Name").required().value(workstation.getName()),
        new Choices(services).room("Not placed").value(workstation.getRoomId()),
        Field.text("titles", "AE titles")
            .hint("With commas between them")
            .value(String.join(", ", workstation.getAeTitlesList())),
        Field.text("station", "DICOM station name").value(workstation.getStationName()),
        Field.flag("retired", "Status", "In use", "Retired", workstation.getRetired()));
  }

  private Response save(PageRequest visit, String id) {
    FleetWorkstation workstation =
        FleetWorkstation.newBuilder()
            .setId(id)
            .setName(visit.field("name"))
            .setRoomId(visit.field("room"))
            .addAllAeTitles(
                Splitter.on(',').trimResults().omitEmptyStrings().split(visit.field("titles")))
            .setStationName(visit.field("station"))
            .setRetired(visit.flag("retired"))
            .build();
    return Response.redirect(
        Paths.workstation(services.inventory().saveWorkstation(workstation).getId()));
  }
}
