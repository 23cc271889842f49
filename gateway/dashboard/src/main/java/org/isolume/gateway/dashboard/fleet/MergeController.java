package org.isolume.gateway.dashboard.fleet;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Columns;
import org.isolume.gateway.dashboard.ui.Component.Fact;
import org.isolume.gateway.dashboard.ui.Component.Facts;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.ListMergesRequest;
import org.isolume.v1.MergeRecordsRequest;
import org.isolume.v1.RecordMerge;
import org.isolume.v1.UndoMergeRequest;

/**
 * The records that may be one monitor or one computer: their offers, their merges and the undoing.
 */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record MergeController(Services services) {
  static final String PATH = "/merges";

  /**
   * A notice for each offer about a display or a workstation, with a link to where it is decided.
   */
  static List<Component> notices(Services services, ListMergesRequest.Builder about) {
    List<Component> notices = new ArrayList<>();
    List<RecordMerge> merges = services.inventory().listMerges(about.build()).getMergesList();
    merges.stream()
        .filter(MergeController::isOffer)
        .forEach(offer -> notices.add(Banner.notice(title(offer) + ". " + offer.getReason())));
    if (!merges.isEmpty()) {
      notices.add(
          new Actions(
              new Link(
                  notices.isEmpty() ? "Merged records" : "Decide",
                  PATH
                      + (about.getDisplayId().isEmpty()
                          ? "?workstation=" + Paths.encode(about.getWorkstationId())
                          : "?display=" + Paths.encode(about.getDisplayId())))));
    }
    return notices;
  }

  @Get(PATH)
  Page list(
      PageRequest request,
      @QueryValue(defaultValue = "") String display,
      @QueryValue(defaultValue = "") String workstation) {
    List<RecordMerge> merges =
        services
            .inventory()
            .listMerges(
                ListMergesRequest.newBuilder()
                    .setDisplayId(display)
                    .setWorkstationId(workstation)
                    .build())
            .getMergesList();
    Page page = PlaceController.tabbedPage(request, PATH);
    if (merges.isEmpty()) {
      page.add(Banner.notice("No two records seem to be one monitor or one computer."));
    }
    merges.forEach(merge -> page.add(card(request, merge)));
    return page;
  }

  @Post(PATH)
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> decide(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> list(request, "", ""));
    List<String> pair = List.of(form.text("one"), form.text("other"));
    boolean computers = form.text("kind").equals("workstation");
    List<String> displays = computers ? List.of() : pair;
    List<String> workstations = computers ? pair : List.of();
    switch (form.text("decision")) {
      case "undo" ->
          services
              .inventory()
              .undoMerge(
                  UndoMergeRequest.newBuilder()
                      .addAllDisplayIds(displays)
                      .addAllWorkstationIds(workstations)
                      .build());
      case "same", "different" ->
          services
              .inventory()
              .mergeRecords(
                  MergeRecordsRequest.newBuilder()
                      .addAllDisplayIds(displays)
                      .addAllWorkstationIds(workstations)
                      .setDifferent(form.text("decision").equals("different"))
                      .build());
      default -> throw new BadInputException("Choose whether they are one or two.");
    }
    return Responses.redirect(PATH);
  }

  private static Card card(PageRequest request, RecordMerge merge) {
    List<Fact> records = new ArrayList<>();
    for (FleetDisplay display : merge.getDisplaysList()) {
      records.add(
          new Fact(
              records.isEmpty() ? "Older record" : "Newer record",
              Label.link(
                  display.getName(),
                  Labels.joined(Labels.model(display), display.getSerialNumber()),
                  Paths.display(display.getId()))));
    }
    for (FleetWorkstation workstation : merge.getWorkstationsList()) {
      records.add(
          new Fact(
              records.isEmpty() ? "Older record" : "Newer record",
              Label.link(
                  workstation.getName(),
                  Labels.joined(
                      Labels.place(workstation), String.join(", ", workstation.getAeTitlesList())),
                  Paths.workstation(workstation.getId()))));
    }
    List<Component> parts = new ArrayList<>(List.of(new Facts(records.toArray(Fact[]::new))));
    parts.add(
        new Paragraph(
            merge.getReason()
                + (isOffer(merge)
                    ? " If you merge them, the older record goes on with the evidence of both. That can be undone."
                    : " Merged by "
                        + merge.getDecidedBy()
                        + " on "
                        + request.day(merge.getDecidedAt())
                        + ".")));
    if (request.hasRole(RequiredRole.PHYSICIST)) {
      parts.add(
          isOffer(merge)
              ? new Columns(
                  form(merge, "same", "Merge them"), form(merge, "different", "They are different"))
              : form(merge, "undo", "Undo the merge"));
    }
    return new Card(title(merge), parts.toArray(Component[]::new));
  }

  private static HtmlForm form(RecordMerge merge, String decision, String button) {
    List<String> ids =
        Stream.concat(
                merge.getDisplaysList().stream().map(FleetDisplay::getId),
                merge.getWorkstationsList().stream().map(FleetWorkstation::getId))
            .toList();
    return HtmlForm.post(
        PATH,
        button,
        Field.hidden("decision", decision),
        Field.hidden("kind", merge.getDisplaysCount() > 0 ? "display" : "workstation"),
        Field.hidden("one", ids.get(0)),
        Field.hidden("other", ids.get(1)));
  }

  private static String title(RecordMerge merge) {
    return Stream.concat(
                merge.getDisplaysList().stream().map(FleetDisplay::getName),
                merge.getWorkstationsList().stream().map(FleetWorkstation::getName))
            .collect(Collectors.joining(" and "))
        + (isOffer(merge) ? " may be one " : " are one ")
        + (merge.getDisplaysCount() > 0 ? "monitor" : "computer");
  }

  private static boolean isOffer(RecordMerge merge) {
    return merge.getStatus() == RecordMerge.Status.OFFERED;
  }
}
