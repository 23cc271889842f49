package org.isolume.gateway.dashboard.fleet;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Tab;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Component.Tabs;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.ListEditor;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Routes;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.Response;
import org.isolume.v1.Room;
import org.isolume.v1.Site;

/** Sites and their rooms. */
public record PlacePages(Services services) {
  static final String SITES = "/sites";
  static final String ROOMS = "/rooms";

  public void addTo(Routes routes) {
    routes.page(SITES, RequiredRole.VIEWER, this::sites);
    routes.post(SITES, RequiredRole.PHYSICIST, this::saveSite, this::sites);
    routes.page(ROOMS, RequiredRole.VIEWER, this::rooms);
    routes.post(ROOMS, RequiredRole.PHYSICIST, this::saveRoom, this::rooms);
  }

  /** The title and the tabs that workstations, rooms and sites share. */
  static Page tabbedPage(String path) {
    return new Page(Section.PLACES, "Workstations and rooms", "Where the displays are")
        .add(
            new Tabs(
                Stream.of(WorkstationPages.PATH, ROOMS, SITES)
                    .map(
                        each ->
                            new Tab(Labels.capitalize(each.substring(1)), each, each.equals(path)))
                    .toList()));
  }

  private Page sites(PageRequest request) {
    List<Site> sites = services.sites();
    Table table =
        Table.of(
            List.of("Site", "Address", "Time zone", ""),
            sites,
            site ->
                List.of(
                    Label.link(site.getName(), "", "/?site=" + Paths.encode(site.getId())),
                    new Label(site.getAddress()),
                    new Label(site.getTimeZone().isEmpty() ? "UTC" : site.getTimeZone()),
                    ListEditor.buttons(
                        request, RequiredRole.PHYSICIST, ListEditor.link(SITES, site.getId()))),
            "No sites.");
    Site blank = Site.newBuilder().setTimeZone(request.zone().getId()).build();
    Site site = ListEditor.find(sites, Site::getId, ListEditor.id(request), blank);
    HtmlForm form =
        HtmlForm.post(
            SITES,
            "Save",
            Field.hidden("id", site.getId()),
            Field.text("name", "Name").required().value(site.getName()),
            Field.text("address", "Address").value(site.getAddress()),
            Field.text("zone", "Time zone").hint("For schedules").value(site.getTimeZone()));
    return tabbedPage(SITES)
        .add(ListEditor.layout(request, RequiredRole.PHYSICIST, table, "a site", form));
  }

  private Response saveSite(PageRequest request) {
    services
        .inventory()
        .saveSite(
            Site.newBuilder()
                .setId(request.field("id"))
                .setName(request.field("name"))
                .setAddress(request.field("address"))
                .setTimeZone(request.field("zone"))
                .build());
    return Response.redirect(SITES);
  }

  private Page rooms(PageRequest request) {
    List<Room> rooms = services.rooms();
    SelectOptions choices = new SelectOptions(services);
    Map<String, String> sites = choices.siteNames();
    Table table =
        Table.of(
            List.of("Room", "Site", ""),
            rooms,
            room ->
                List.of(
                    Label.link(room.getName(), "", "/?room=" + Paths.encode(room.getId())),
                    new Label(sites.getOrDefault(room.getSiteId(), "")),
                    ListEditor.buttons(
                        request, RequiredRole.PHYSICIST, ListEditor.link(ROOMS, room.getId()))),
            sites.isEmpty() ? "No rooms. Add a site first." : "No rooms.");
    Room room =
        ListEditor.find(rooms, Room::getId, ListEditor.id(request), Room.getDefaultInstance());
    HtmlForm form =
        HtmlForm.post(
            ROOMS,
            "Save",
            Field.hidden("id", room.getId()),
            Field.text("name", "Name").required().value(room.getName()),
            choices.site("Choose one").value(room.getSiteId()));
    return tabbedPage(ROOMS)
        .add(ListEditor.layout(request, RequiredRole.PHYSICIST, table, "a room", form));
  }

  private Response saveRoom(PageRequest request) {
    services
        .inventory()
        .saveRoom(
            Room.newBuilder()
                .setId(request.field("id"))
                .setName(request.field("name"))
                .setSiteId(request.field("site"))
                .build());
    return Response.redirect(ROOMS);
  }
}
