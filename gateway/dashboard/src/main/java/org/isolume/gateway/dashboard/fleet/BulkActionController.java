package org.isolume.gateway.dashboard.fleet;

import com.google.common.base.Splitter;
import io.grpc.StatusRuntimeException;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.annotation.RequestBean;
import io.micronaut.security.annotation.Secured;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Listing;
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
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Requests;
import org.isolume.v1.CreateTaskRequest;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetTask;
import org.isolume.v1.GetDisplayStateRequest;
import org.isolume.v1.ListDisplaysResponse;
import org.isolume.v1.UpdateDisplayRequest;

/**
 * One action on many displays. The form names each display, so that what is acted on is what was
 * shown. Each gets a call of its own, with its own access check and line in the audit trail.
 */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.PHYSICIST)
record BulkActionController(Services services) {
  static final String PATH = "/many-displays";
  private static final int MAX_DISPLAYS = 1000;

  private enum BulkAction {
    UNSPECIFIED,
    TEST,
    CALIBRATE,
    SEND_THE_DAILY_CHECK,
    SEND_THE_GUIDED_TEST,
    CHANGE_THE_USE,
    RETIRE
  }

  private record Outcome(Component display, boolean done, Label detail) {}

  @Get(PATH)
  Page choose(
      PageRequest request,
      @RequestBean FleetFilter filter,
      @QueryValue(defaultValue = "") String all) {
    if (all.isEmpty()) {
      return page(request, request.http().getParameters().getAll("id"));
    }
    ListDisplaysResponse fleet =
        services.fleet().listDisplays(filter.toRequest().setPageSize(MAX_DISPLAYS).build());
    requireFew(fleet.getTotalSize());
    return form(request, fleet.getDisplaysList());
  }

  private static void requireFew(int count) {
    if (count > MAX_DISPLAYS) {
      throw new BadInputException(
          Text.format(
              "An action takes at most %,d displays, not %,d. Narrow the search.",
              MAX_DISPLAYS, count));
    }
  }

  private Page page(PageRequest request, List<String> ids) {
    requireFew(ids.size());
    return form(request, ids.stream().distinct().map(services::display).toList());
  }

  private Page form(PageRequest request, List<DisplayOverview> displays) {
    Page page =
        new Page(request, Section.FLEET, "Act on " + Labels.count(displays.size(), "display"), "")
            .backTo("Fleet", "/");
    if (displays.isEmpty()) {
      return page.add(Banner.notice("Tick some displays in the fleet's list first."));
    }
    List<String> ids = displays.stream().map(each -> each.getState().getDisplay().getId()).toList();
    return page.add(
        new Card(
            "",
            HtmlForm.post(
                PATH,
                "Do it",
                Field.hidden("displays", String.join(",", ids)),
                Field.select(
                        "action",
                        "Action",
                        "Choose one",
                        SelectOptions.of(
                            EnumSet.complementOf(EnumSet.of(BulkAction.UNSPECIFIED))
                                .toArray(BulkAction[]::new)))
                    .hint("A calibration keeps each display's last settings"),
                Field.text("reason", "Message").hint("Shown to the person at the screen"),
                Field.select(
                        "use",
                        "New use",
                        "Only to change the use",
                        new SelectOptions(services).uses())
                    .hint("Each display is then judged by the limits of that use"))),
        InventoryController.moveCard(request, services, ids),
        new Listing(
            Table.of(
                List.of("State", "Display", "Place", "Use"),
                displays,
                each ->
                    List.of(
                        Labels.badge(each.getState().getStatus()),
                        link(each.getState().getDisplay()),
                        new Label(Labels.place(each.getWorkstation())),
                        new Label(Labels.capitalize(each.getState().getDisplay().getUse()))),
                "")));
  }

  private static Label link(FleetDisplay display) {
    return Label.link(display.getName(), "", Paths.display(display.getId()));
  }

  @Post(PATH)
  Page act(PageRequest request, @Body FormValues form) {
    List<String> ids =
        Splitter.on(',')
            .omitEmptyStrings()
            .splitToStream(form.text("displays"))
            .distinct()
            .toList();
    requireFew(ids.size());
    request.ifRefused(() -> page(request, ids));
    BulkAction action = form.choice("action", BulkAction.UNSPECIFIED);
    if (ids.isEmpty() || action == BulkAction.UNSPECIFIED) {
      throw new BadInputException("Choose some displays and an action.");
    }
    if ((action == BulkAction.CHANGE_THE_USE) == form.text("use").isEmpty()) {
      throw new BadInputException(
          "Give a new use to change the use, and none for any other action.");
    }
    Requests.keepOpen(request.http());
    // A display that is unknown or outside the user's sites stops it before anything is done.
    List<FleetDisplay> displays =
        ids.stream()
            .map(
                id ->
                    services
                        .fleet()
                        .getDisplayState(
                            GetDisplayStateRequest.newBuilder().setDisplayId(id).build())
                        .getDisplay())
            .toList();
    List<Outcome> outcomes =
        displays.stream()
            .map(display -> attempt(action, display, form))
            .sorted(Comparator.comparing(Outcome::done))
            .toList();
    long done = outcomes.stream().filter(Outcome::done).count();
    return new Page(
            request,
            Section.FLEET,
            Labels.of(action),
            Text.format("Accepted for %,d of %s", done, Labels.count(ids.size(), "display")))
        .backTo("Fleet", "/")
        .add(
            new Card(
                "",
                Table.of(
                    List.of("Outcome", "Display", "Detail"),
                    outcomes,
                    each ->
                        List.of(
                            each.done()
                                ? new Badge(StatusStyle.PLAIN, "Accepted")
                                : new Badge(StatusStyle.MARGINAL, "Refused"),
                            each.display(),
                            each.detail()),
                    "")));
  }

  private Outcome attempt(BulkAction action, FleetDisplay display, FormValues form) {
    String id = display.getId();
    try {
      Label detail =
          switch (action) {
            case TEST -> send(id, FleetTask.Kind.VERIFY, form);
            case CALIBRATE -> send(id, FleetTask.Kind.CALIBRATE, form);
            case SEND_THE_DAILY_CHECK -> send(id, FleetTask.Kind.DAILY_CHECK, form);
            case SEND_THE_GUIDED_TEST -> send(id, FleetTask.Kind.VISUAL_TEST, form);
            case CHANGE_THE_USE -> {
              update(id, "use", FleetDisplay.newBuilder().setUse(form.text("use")));
              yield new Label("Its use is now " + form.text("use") + ".");
            }
            case RETIRE -> {
              update(id, "retired", FleetDisplay.newBuilder().setRetired(true));
              yield new Label("It is retired, and keeps its history.");
            }
            case UNSPECIFIED -> throw new IllegalArgumentException("No action");
          };
      return new Outcome(link(display), true, detail);
    } catch (StatusRuntimeException e) {
      return new Outcome(link(display), false, new Label(HttpProblem.of(e).getMessage()));
    }
  }

  private Label send(String id, FleetTask.Kind kind, FormValues form) {
    FleetTask task =
        services
            .tasks()
            .createTask(
                CreateTaskRequest.newBuilder()
                    .setDisplayId(id)
                    .setKind(kind)
                    .setReason(form.text("reason"))
                    .build());
    return Label.link("Follow the task", "", Paths.task(task.getId()));
  }

  private void update(String id, String field, FleetDisplay.Builder values) {
    UpdateDisplayRequest.Builder call =
        UpdateDisplayRequest.newBuilder().setDisplayId(id).setDisplay(values);
    call.getUpdateMaskBuilder().addPaths(field);
    services.inventory().updateDisplay(call.build());
  }
}
