package org.isolume.gateway.dashboard.fleet;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.security.annotation.Secured;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Collapsible;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Lines;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FollowUp;
import org.isolume.v1.FollowUpEntry;
import org.isolume.v1.ListFollowUpsRequest;
import org.isolume.v1.UpdateFollowUpRequest;

/** A failure's owner, date, ticket and notes. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.PHYSICIST)
record FollowUpController(Services services) {
  /** The newest follow-up of each display that has one, by the display's ID. */
  static Map<String, FollowUp> newest(Services services, List<String> displayIds) {
    return displayIds.isEmpty()
        ? Map.of()
        : services
            .followUps()
            .listFollowUps(ListFollowUpsRequest.newBuilder().addAllDisplayIds(displayIds).build())
            .getFollowUpsList()
            .stream()
            .collect(Collectors.toMap(FollowUp::getDisplayId, each -> each));
  }

  /** Such as "With Kari · due 2026-03-02 · ticket 4711". Empty for one that is closed. */
  static String brief(PageRequest request, FollowUp followUp) {
    if (followUp.hasClosedAt() || followUp.getEntriesCount() == 0) {
      return "";
    }
    String due = followUp.getDueOn();
    boolean late = !due.isEmpty() && LocalDate.parse(due).isBefore(LocalDate.now(request.zone()));
    return Labels.joined(
        followUp.getOwner().isEmpty() ? "No owner" : "With " + followUp.getOwner(),
        due.isEmpty() ? "" : (late ? "late, was due " : "due ") + due,
        followUp.getTicket().isEmpty() ? "" : "ticket " + followUp.getTicket());
  }

  /**
   * For a display's page: the open follow-up or an offer to begin one, and the last that closed.
   */
  static List<Component> cards(PageRequest request, Services services, DisplayOverview overview) {
    DisplayState state = overview.getState();
    String id = state.getDisplay().getId();
    FollowUp last = newest(services, List.of(id)).getOrDefault(id, FollowUp.getDefaultInstance());
    List<Component> cards = new ArrayList<>();
    if (last.getEntriesCount() > 0 && !last.hasClosedAt()) {
      List<Component> parts = new ArrayList<>(List.of(entries(request, last)));
      if (request.mayChange(overview)) {
        parts.add(form(id, last));
      }
      return List.of(new Collapsible(brief(request, last), parts));
    }
    if (!state.getMayRead() && !state.getDisplay().getRetired() && request.mayChange(overview)) {
      cards.add(
          new Collapsible(
              "Give this to someone", List.of(form(id, FollowUp.getDefaultInstance()))));
    }
    if (last.hasClosedAt()) {
      cards.add(
          new Collapsible(
              "Follow-up closed by a pass on " + request.day(last.getClosedAt()),
              List.of(entries(request, last))));
    }
    return cards;
  }

  private static Lines entries(PageRequest request, FollowUp followUp) {
    List<Label> lines = new ArrayList<>();
    for (FollowUpEntry entry : followUp.getEntriesList()) {
      lines.add(
          new Label(
              entry.getText(),
              Labels.joined(entry.getNotedBy(), request.minute(entry.getNotedAt()))));
    }
    if (followUp.hasClosedAt()) {
      lines.add(new Label(followUp.getEvidence(), request.minute(followUp.getClosedAt())));
    }
    return new Lines(lines);
  }

  private static HtmlForm form(String displayId, FollowUp followUp) {
    return HtmlForm.post(
        Paths.display(displayId) + "/follow-up",
        "Save the follow-up",
        Field.text("owner", "Owner").value(followUp.getOwner()),
        Field.of("date", "due", "Due").value(followUp.getDueOn()),
        Field.text("ticket", "Ticket number").value(followUp.getTicket()),
        Field.text("note", "Note").hint("It closes by itself when the display passes"));
  }

  @Post("/displays/{id}/follow-up")
  HttpResponse<?> save(PageRequest request, @PathVariable String id, @Body FormValues form) {
    request.ifRefused(
        () ->
            DisplayTab.STATE
                .page(request, services.display(id))
                .add(new Card("Follow-up", form(id, FollowUp.getDefaultInstance()))));
    services
        .followUps()
        .updateFollowUp(
            UpdateFollowUpRequest.newBuilder()
                .setDisplayId(id)
                .setOwner(form.text("owner"))
                .setDueOn(form.text("due"))
                .setTicket(form.text("ticket"))
                .setNote(form.text("note"))
                .build());
    return Responses.redirect(Paths.display(id));
  }
}
