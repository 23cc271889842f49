package org.isolume.gateway.dashboard.fleet;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Tab;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Component.Tabs;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.ListEditor;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.Room;
import org.isolume.v1.Site;

/** Sites and their rooms. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record PlaceController(Services services) {
  static final String SITES = "/sites";
  static final String ROOMS = "/rooms";

  /** The title and the tabs that workstations, rooms and sites share. */
  static Page tabbedPage(PageRequest request, String path) {
    return new Page(request, Section.PLACES, "Workstations and rooms", "Where the displays are")
        .add(
            new Tabs(
                Stream.of(WorkstationController.PATH, ROOMS, SITES, MergeController.PATH)
                    .map(
                        each ->
                            new Tab(Labels.capitalize(each.substring(1)), each, each.equals(path)))
                    .toList()));
  }

  @Get(SITES)
  Page sites(PageRequest request, @QueryValue(defaultValue = "") String edit) {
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
                        request.hasRole(RequiredRole.PHYSICIST, site.getId()),
                        ListEditor.link(SITES, site.getId()))),
            "No sites.");
    Site blank = Site.newBuilder().setTimeZone(request.zone().getId()).build();
    Site site = ListEditor.find(sites, Site::getId, edit, blank);
    HtmlForm form =
        HtmlForm.post(
            SITES,
            "Save",
            Field.hidden("id", site.getId()),
            Field.version(site.getVersion()),
            Field.text("name", "Name").required().value(site.getName()),
            Field.text("address", "Address").value(site.getAddress()),
            Field.text("zone", "Time zone")
                .hint("For schedules and dates")
                .value(site.getTimeZone()));
    return tabbedPage(request, SITES)
        .add(
            ListEditor.layout(
                request.hasRole(RequiredRole.PHYSICIST, site.getId()),
                edit,
                table,
                "a site",
                form));
  }

  @Post(SITES)
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> saveSite(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> sites(request, form.text("id")));
    Site.Builder site = Site.newBuilder();
    form.version().ifPresent(site::setIfVersion);
    services
        .inventory()
        .saveSite(
            site.setId(form.text("id"))
                .setName(form.text("name"))
                .setAddress(form.text("address"))
                .setTimeZone(form.text("zone"))
                .build());
    return Responses.redirect(SITES);
  }

  @Get(ROOMS)
  Page rooms(PageRequest request, @QueryValue(defaultValue = "") String edit) {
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
                        request.hasRole(RequiredRole.PHYSICIST, room.getSiteId()),
                        ListEditor.link(ROOMS, room.getId()))),
            sites.isEmpty() ? "No rooms. Add a site first." : "No rooms.");
    Room room = ListEditor.find(rooms, Room::getId, edit, Room.getDefaultInstance());
    HtmlForm form =
        HtmlForm.post(
            ROOMS,
            "Save",
            Field.hidden("id", room.getId()),
            Field.version(room.getVersion()),
            Field.text("name", "Name").required().value(room.getName()),
            choices.site(request, RequiredRole.PHYSICIST, "Choose one").value(room.getSiteId()));
    return tabbedPage(request, ROOMS)
        .add(
            ListEditor.layout(
                request.hasRole(RequiredRole.PHYSICIST), edit, table, "a room", form));
  }

  @Post(ROOMS)
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> saveRoom(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> rooms(request, form.text("id")));
    Room.Builder room = Room.newBuilder();
    form.version().ifPresent(room::setIfVersion);
    services
        .inventory()
        .saveRoom(
            room.setId(form.text("id"))
                .setName(form.text("name"))
                .setSiteId(form.text("site"))
                .build());
    return Responses.redirect(ROOMS);
  }
}
