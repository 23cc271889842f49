package org.isolume.gateway.dashboard.fleet;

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
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Button;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Collapsible;
import org.isolume.gateway.dashboard.ui.Component.Columns;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.Field.Option;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetTask;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.ListHistoryRequest;
import org.isolume.v1.ListHistoryResponse;
import org.isolume.v1.ListPatternsRequest;
import org.isolume.v1.ListVisualTestsRequest;
import org.isolume.v1.RecordVisualTestRequest;
import org.isolume.v1.VisualTestGuide;
import org.isolume.v1.VisualTestResult;

/** Guided visual tests, answered here or at the workstation, and their recorded answers. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record VisualTestController(Services services) {
  private static final int PAGE_SIZE = 20;

  /** Larger families are for a meter, and not for the eye. */
  private static final int FEW = 3;

  private static final List<Option> YES_OR_NO =
      List.of(new Option("yes", "Yes"), new Option("no", "No"));

  private List<VisualTestGuide> guides() {
    return services
        .history()
        .listVisualTests(ListVisualTestsRequest.getDefaultInstance())
        .getTestsList();
  }

  private VisualTestGuide guide(String id) {

    return guides().stream()
        .filter(guide -> guide.getId().equals(id))
        .findFirst()
        .orElseThrow(() -> new HttpProblem(404, "There is no visual test " + Text.quote(id) + "."));
  }

  @Get("/displays/{id}/visual")
  Page list(
      PageRequest request,
      @PathVariable String id,
      @QueryValue(value = "page", defaultValue = "") String pageToken) {
    DisplayOverview overview = services.display(id);
    Page page = DisplayTab.VISUAL.page(request, overview);
    if (request.mayChange(overview)) {
      page.add(new Columns(startCards(id, overview)));
    }
    page.add(
        patterns(
            overview.getState().getDisplay(),
            services
                .patterns()
                .listPatterns(ListPatternsRequest.getDefaultInstance())
                .getFamiliesList()
                .stream()
                .filter(
                    family -> family.getPatternsCount() <= FEW && family.getName().startsWith("TG"))
                .flatMap(family -> family.getPatternsList().stream())));
    ListHistoryResponse history =
        services
            .history()
            .listHistory(
                ListHistoryRequest.newBuilder()
                    .setDisplayId(id)
                    .addKinds(HistoryRecord.Kind.VISUAL_TEST)
                    .setPageSize(PAGE_SIZE)
                    .setPageToken(pageToken)
                    .build());
    if (history.getRecordsCount() == 0) {
      page.add(new Paragraph("No visual test has been recorded."));
    }
    history.getRecordsList().stream()
        .filter(each -> each.getVoidedBy() == 0)
        .forEach(each -> page.add(result(request, each.getVisualTest())));
    return page.add(request.pager(history.getNextPageToken()));
  }

  private List<Component> startCards(String id, DisplayOverview overview) {
    List<Component> cards = new ArrayList<>();
    cards.add(
        new Card(
            "Answer here",
            new Paragraph("Sit at the display, look at each pattern, and answer yes or no."),
            new Actions(
                guides().stream()
                    .map(
                        guide ->
                            new Link(
                                guide.getTitle(),
                                DisplayTab.VISUAL.of(id) + "/" + Paths.encode(guide.getId())))
                    .toList())));
    if (DisplayTab.hasDaemon(overview)) {
      cards.add(
          new Card(
              "Ask the person at the screen",
              new Paragraph(
                  "The workstation shows the patterns. The daily check places its targets at random, so it cannot be passed from memory."),
              new Actions(
                  new Button(
                      "Send the daily check",
                      MeasurementController.startPath(id, FleetTask.Kind.DAILY_CHECK),
                      ""),
                  new Button(
                      "Send the guided test",
                      MeasurementController.startPath(id, FleetTask.Kind.VISUAL_TEST),
                      ""))));
    }
    cards.add(
        new Card(
            "Check by link",
            new Paragraph("For a reader with no meter, daemon or account."),
            new Actions(new Link("Send a link", Paths.display(id) + "/check-links"))));
    return cards;
  }

  private static Component result(PageRequest request, VisualTestResult test) {
    String title =
        Labels.joined(
            Labels.passed(test.getPassed()).text(),
            request.when(test.getPerformedAt(), test.getTimeRange()),
            test.getTest(),
            test.getObserver());
    List<Component> components =
        List.of(
            new Paragraph(test.getComment()),
            Table.of(
                List.of("Pattern", "Question", "Answer", "Result"),
                test.getAnswersList(),
                answer ->
                    List.of(
                        new Label(answer.getPattern()).noWrap(),
                        new Label(answer.getQuestion()),
                        new Label(answer.getAnswer()),
                        Labels.passed(answer.getPassed())),
                "No answers were recorded."));
    return test.getPassed() ? new Collapsible(title, components) : new Card(title, components);
  }

  @Get("/displays/{id}/visual/{test}")
  @Secured(RoleNames.PHYSICIST)
  Page questions(PageRequest request, @PathVariable String id, @PathVariable String test) {
    FleetDisplay display = services.display(id).getState().getDisplay();
    VisualTestGuide guide = guide(test);
    List<Field> fields = new ArrayList<>();
    for (VisualTestGuide.Question question : guide.getQuestionsList()) {
      if (question.getDigits() > 0) {
        fields.add(Field.hidden("pattern-" + question.getId(), question.getPattern()));
        fields.add(
            Field.text("digits-" + question.getPattern(), question.getText())
                .required()
                .with("autocomplete", "off")
                .hint(
                    Text.format(
                        "%s. Type its %d digits from the top left, with ? for one that you cannot read",
                        question.getPattern(), question.getDigits())));
      } else {
        fields.add(
            Field.radio("answer-" + question.getId(), question.getText(), YES_OR_NO)
                .hint(question.getPattern()));
      }
    }
    fields.add(Field.text("observer", "Observer").hint("Empty means you"));
    fields.add(Field.text("comment", "Comment"));
    return new Page(request, Section.FLEET, guide.getTitle(), guide.getInstructions())
        .backTo(display.getName(), DisplayTab.VISUAL.of(id))
        .add(
            patterns(
                display,
                guide.getQuestionsList().stream().map(VisualTestGuide.Question::getPattern)),
            new Card(
                "Questions", new HtmlForm(true, request.path(), "Record the answers", fields)));
  }

  private static Card patterns(FleetDisplay display, Stream<String> names) {
    return new Card(
        "Test patterns",
        new Paragraph(
            "Move this window to the display. A pattern fills the screen until you click or press Esc. A browser that manages colour may shift its grays, which the daemon does not."),
        new Actions(
            names
                .filter(name -> !name.isEmpty())
                .distinct()
                .map(name -> new Link(name, Paths.pattern(name, display)))
                .toList()));
  }

  @Post("/displays/{id}/visual/{test}")
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> answer(
      PageRequest request,
      @PathVariable String id,
      @PathVariable String test,
      @Body FormValues form) {
    request.ifRefused(() -> questions(request, id, test));
    VisualTestGuide guide = guide(test);
    RecordVisualTestRequest.Builder call =
        RecordVisualTestRequest.newBuilder()
            .setDisplayId(id)
            .setTest(guide.getId())
            .setObserver(form.text("observer"))
            .setComment(form.text("comment"));
    for (VisualTestGuide.Question question : guide.getQuestionsList()) {
      String name = "answer-" + question.getId();
      if (!form.text(name).isEmpty()) {
        call.putAnswers(question.getId(), form.flag(name));
      }
      String shown = form.text("pattern-" + question.getId());
      if (!form.text("digits-" + shown).isEmpty()) {
        call.putDigits(shown, form.text("digits-" + shown));
      }
    }
    services.history().recordVisualTest(call.build());
    return Responses.redirect(DisplayTab.VISUAL.of(id));
  }
}
