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
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.FleetRun;
import org.isolume.v1.VoidRecordRequest;

/** Voids a mistaken record, with a reason. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.PHYSICIST)
record VoidingController(Services services) {
  private static final String PATH = "/displays/{id}/void";

  /** The page, filled in for a run unless its ID is empty. */
  static String path(String displayId, String runId) {
    return Paths.display(displayId)
        + "/void"
        + (runId.isEmpty() ? "" : "?run=" + Paths.encode(runId));
  }

  @Get(PATH)
  Page page(
      PageRequest request, @PathVariable String id, @QueryValue(defaultValue = "") String run) {
    Field record =
        run.isEmpty()
            ? Field.number("record", "The record's number")
                .required()
                .hint("As the history shows it. Voiding a voiding undoes it")
            : Field.hidden("run", run);
    String what =
        run.isEmpty() ? "a record" : "the run of " + when(request, services.run(run).getRun());
    return DisplayTab.HISTORY
        .page(request, services.display(id))
        .add(
            new Card(
                "Void " + what,
                new Paragraph(
                    "It stays in the history, with your name and the reason, and counts for no state, present or past."),
                HtmlForm.post(
                    path(id, ""),
                    "Void it",
                    record,
                    Field.text("reason", "Why it is mistaken").required())));
  }

  @Post(PATH)
  HttpResponse<?> voidRecord(PageRequest request, @PathVariable String id, @Body FormValues form) {
    request.ifRefused(() -> page(request, id, form.text("run")));
    services
        .history()
        .voidRecord(
            VoidRecordRequest.newBuilder()
                .setDisplayId(id)
                .setRunId(form.text("run"))
                .setPosition(form.wholeNumber("record", "The record's number"))
                .setReason(form.text("reason"))
                .build());
    return Responses.redirect(DisplayTab.HISTORY.of(id));
  }

  private static String when(PageRequest request, FleetRun run) {
    return request.when(Results.timeOf(run), run.getTimeRange());
  }
}
