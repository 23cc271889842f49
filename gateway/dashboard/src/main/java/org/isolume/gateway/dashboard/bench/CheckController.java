package org.isolume.gateway.dashboard.bench;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.multipart.CompletedFileUpload;
import io.micronaut.security.annotation.Secured;
import jakarta.annotation.Nullable;
import java.util.ArrayList;
import java.util.List;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.fleet.CarriedSheet;
import org.isolume.gateway.dashboard.fleet.ReadingsForm;
import org.isolume.gateway.dashboard.fleet.Results;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Notes;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.BodyLimit;
import org.isolume.gateway.http.Responses;
import org.isolume.rpc.internal.FormWords;
import org.isolume.rpc.internal.NextSteps;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.ReportFormat;

/** The check of uploaded or pasted readings, which stores nothing. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record CheckController(Services services) {
  @Get("/check")
  Page page(PageRequest request) {
    return new Page(
            request,
            Section.CHECK,
            "Check readings",
            "Nothing is stored. To keep a result, add the readings on the display's own page.")
        .add(new Card("", inputs()));
  }

  private HtmlForm inputs() {
    return ReadingsForm.of(
        "/check",
        "Check",
        Field.select(
            "policy",
            "Policy",
            "As the sheet's use needs, or TG18 primary",
            new SelectOptions(services).builtInPolicies()),
        Field.select(
            "target",
            "Target",
            SelectOptions.of(
                CalibrationTarget.CALIBRATION_TARGET_GSDF,
                CalibrationTarget.CALIBRATION_TARGET_CSDF,
                CalibrationTarget.CALIBRATION_TARGET_SRGB)),
        Field.text("name", "Display's name, for the report"));
  }

  @Post("/check")
  @BodyLimit(ReadingsForm.MAX_BYTES)
  Page verdict(PageRequest request, @Body FormValues form, @Nullable CompletedFileUpload file) {
    request.ifRefused(() -> page(request));
    CalibrationTarget target = form.choice("target", CalibrationTarget.CALIBRATION_TARGET_GSDF);
    CheckRequest.Builder call =
        CheckRequest.newBuilder()
            .setInput(ReadingsForm.read(form, file, FleetDisplay.getDefaultInstance()))
            .setTarget(target);
    if (!form.text("policy").isEmpty()) {
      call.setPolicyId(form.text("policy"));
    }
    return verdict(request, call.setDisplayName(form.text("name")).build())
        .add(new Card("Check again", inputs().refilled(form)));
  }

  /** Checks a sheet that comes back from the form's editor. */
  @Post("/check/carried")
  @BodyLimit(ReadingsForm.MAX_CARRIED_BYTES)
  Page carried(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> page(request));
    return verdict(
        request,
        form.carried("request", CheckRequest.parser()).toBuilder()
            .setInput(CarriedSheet.edited(form).getInput())
            .build());
  }

  private Page verdict(PageRequest request, CheckRequest call) {
    HtmlForm editor = CarriedSheet.button(CarriedSheet.Origin.CHECK, call);
    request.ifRefused(() -> page(request).addActions(editor));
    CheckResponse result = services.compliance().check(call);
    CalibrationTarget target = call.getTarget();
    Badge badge = Labels.badge(result.getVerdict(), result.getMarginal());
    // The page carries the request for its own report, since nothing is kept here.
    CheckRequest again =
        (result.getDisplaysCount() > 0 ? call.toBuilder() : Results.recheck(result, target))
            .setDisplayName(call.getDisplayName())
            .build();
    List<Component> details = new ArrayList<>();
    if (result.getDisplaysCount() == 0) {
      details.addAll(new Results(services).details(result, target));
    }
    for (CheckResponse display : result.getDisplaysList()) {
      details.add(
          new Card(
              display.getName(),
              Labels.badge(display.getVerdict(), display.getMarginal()),
              new Paragraph(NextSteps.text(display)),
              new Paragraph(display.getSummary()),
              Results.tests(display.getTestsList()),
              new Notes(display.getMeasurements().getNotesList())));
    }
    String advice = result.getDisplaysCount() > 0 ? "" : NextSteps.text(result);
    Page page =
        new Page(
                request,
                Section.CHECK,
                "Verdict",
                Labels.joined(
                    call.getDisplayName(),
                    result.getDisplaysCount() > 0
                        ? call.getInput().getFile().getName()
                        : result.getMeasurements().getSource(),
                    "not stored"))
            .backTo("Check readings", "/check");
    if (result.getMeasurements().hasForm()) {
      page.addActions(editor);
    }
    return page.addActions(
            HtmlForm.post("/check/report.pdf", "PDF report", Field.carrying("request", again)))
        .add(
            new Banner(
                badge.style(),
                badge.text(),
                List.of(
                    advice,
                    result.getSummary(),
                    FormWords.origin(result.getMeasurements()),
                    FormWords.leftOut(result.getMeasurements()))))
        .add(details);
  }

  @Post("/check/report.pdf")
  @BodyLimit(ReadingsForm.MAX_CARRIED_BYTES)
  HttpResponse<?> pdf(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> page(request));
    CheckRequest.Builder call = form.carried("request", CheckRequest.parser()).toBuilder();
    call.clearReportFormats().addReportFormats(ReportFormat.REPORT_FORMAT_PDF);
    return Responses.download(services.compliance().check(call.build()).getReports(0));
  }
}
