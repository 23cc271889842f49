package org.isolume.gateway.dashboard;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Label;
import org.isolume.gateway.dashboard.Component.Tab;
import org.isolume.gateway.dashboard.Component.Table;
import org.isolume.gateway.dashboard.Component.Tabs;
import org.isolume.gateway.http.Response;
import org.isolume.v1.Room;
import org.isolume.v1.Site;

/** Sites and their rooms. */
record PlacePages(Services services) {
  static final String SITES = "/sites";
  static final String ROOMS = "/rooms";

  void addTo(Routes routes) {
    routes.page(SITES, RequiredRole.VIEWER, this::sites);
    routes.post(SITES, RequiredRole.PHYSICIST, this::saveSite, this::sites);
    routes.page(ROOMS, RequiredRole.VIEWER, this::rooms);
    routes.post(ROOMS, RequiredRole.PHYSICIST, this::saveRoom, this::rooms);
  }

  /** The title and the tabs that workstations, rooms and sites share. */
  static Page frame(String path) {
    return new Page(Section.PLACES, "Workstations and rooms", "Where the displays are")
        .add(
            new Tabs(
                Stream.of(WorkstationPages.PATH, ROOMS, SITES)
                    .map(
                        each -> new Tab(Labels.capital(each.substring(1)), each, each.equals(path)))
                    .toList()));
  }

  private Page sites(PageRequest visit) {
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
                    Editing.buttons(
                        visit, RequiredRole.PHYSICIST, Editing.link(SITES, site.getId()))),
            "No sites.");
    Site blank = Site.newBuilder().setTimeZone(visit.zone().getId()).build();
    Site site = Editing.find(sites, Site::getId, Editing.id(visit), blank);
    Inputs form =
        Inputs.post(
            SITES,
            "Save",
            Field.hidden("id", site.getId()),
            Field.text("name", "Name").required().value(site.getName()),
            Field.text("address", "Address").value(site.getAddress()),
            Field.text("zone", "Time zone").hint("For schedules").value(site.getTimeZone()));
    return frame(SITES).add(Editing.layOut(visit, RequiredRole.PHYSICIST, table, "a site", form));
  }

  private Response saveSite(PageRequest visit) {
    services
        .inventory()
        .saveSite(
            Site.newBuilder()
                .setId(visit.field("id"))
                .setName(visit.field("name"))
                .setAddress(visit.field("address"))
                .setTimeZone(visit.field("zone"))
                .build());
    return Response.redirect(SITES);
  }

  private Page rooms(PageRequest visit) {
    List<Room> rooms = services.rooms();
    Choices choices = new Choices(services);
    Map<String, String> sites = choices.siteNames();
    Table table =
        Table.of(
            List.of("Room", "Site", ""),
            rooms,
            room ->
                List.of(
                    Label.link(room.getName(), "", "/?room=" + Paths.encode(room.getId())),
                    new Label(sites.getOrDefault(room.getSiteId(), "")),
                    Editing.buttons(
                        visit, RequiredRole.PHYSICIST, Editing.link(ROOMS, room.getId()))),
            sites.isEmpty() ? "No rooms. Add a site first." : "No rooms.");
    Room room = Editing.find(rooms, Room::getId, Editing.id(visit), Room.getDefaultInstance());
    Inputs form =
        Inputs.post(
            ROOMS,
            "Save",
            Field.hidden("id", room.getId()),
            Field.text("name", "Name").required().value(room.getName()),
            choices.site("Choose one").value(room.getSiteId()));
    return frame(ROOMS).add(Editing.layOut(visit, RequiredRole.PHYSICIST, table, "a room", form));
  }

  private Response saveRoom(PageRequest visit) {
    services
        .inventory()
        .saveRoom(
            Room.newBuilder()
                .setId(visit.field("id"))
                .setName(visit.field("name"))
                .setSiteId(visit.field("site"))
                .build());
    return Response.redirect(ROOMS);
  }
}
