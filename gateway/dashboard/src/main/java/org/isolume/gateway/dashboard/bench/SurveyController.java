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
import java.util.List;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.fleet.CarriedSheet;
import org.isolume.gateway.dashboard.fleet.ReadingsForm;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Embedded;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.Field.Option;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.BodyLimit;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.GetSurveyTemplateRequest;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.RunSurveyRequest;
import org.isolume.v1.RunSurveyResponse;

/** The survey of an uploaded or pasted sheet, which stores nothing. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record SurveyController(Services services) {
  /** Half of a form's limit, since the sheet comes back in Base64 for each download. */
  private static final long MAX_BYTES = ReadingsForm.MAX_BYTES / 2;

  @Get("/survey")
  Page page(PageRequest request) {
    HtmlForm inputs =
        ReadingsForm.of(
            "/survey",
            "Judge every display",
            Field.select(
                    "policy",
                    "Policy",
                    "As the sheet says, or TG18 primary",
                    new SelectOptions(services).builtInPolicies())
                .hint("For displays whose row names none"),
            Field.of("date", "date", "Date").hint("Empty means the sheet's"),
            Field.text("tester", "Tester"),
            Field.text("site", "Site"));
    return new Page(
            request,
            Section.SURVEY,
            "Survey",
            "A verdict on every display in a sheet, and one report to sign. Nothing is stored.")
        .addActions(new Link("Blank workbook", "/survey/template.xlsx"))
        .add(new Card("", inputs));
  }

  @Get("/survey/template.xlsx")
  HttpResponse<?> template() {
    return Responses.download(
        services
            .survey()
            .getSurveyTemplate(GetSurveyTemplateRequest.getDefaultInstance())
            .getFile());
  }

  @Post("/survey")
  @BodyLimit(MAX_BYTES)
  Page results(PageRequest request, @Body FormValues form, @Nullable CompletedFileUpload file) {
    request.ifRefused(() -> page(request));
    RunSurveyRequest.Builder call =
        RunSurveyRequest.newBuilder()
            .setInput(ReadingsForm.read(form, file, FleetDisplay.getDefaultInstance()));
    call.getDetailsBuilder()
        .setDate(form.text("date"))
        .setTester(form.text("tester"))
        .setSite(form.text("site"));
    if (!form.text("policy").isEmpty()) {
      call.getPolicyBuilder().setPolicyId(form.text("policy"));
    }
    return results(request, call);
  }

  /** Surveys a sheet that comes back from the form's editor. */
  @Post("/survey/carried")
  @BodyLimit(ReadingsForm.MAX_BYTES)
  Page carried(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> page(request));
    return results(
        request,
        form.carried("request", RunSurveyRequest.parser()).toBuilder()
            .clearReportFormats()
            .setInput(CarriedSheet.edited(form).getInput()));
  }

  private Page results(PageRequest request, RunSurveyRequest.Builder call) {
    HtmlForm editor = CarriedSheet.button(CarriedSheet.Origin.SURVEY, call.build());
    request.ifRefused(() -> page(request).addActions(editor));
    Field again = Field.carrying("request", call.build());
    RunSurveyResponse result =
        services
            .survey()
            .runSurvey(call.addReportFormats(ReportFormat.REPORT_FORMAT_HTML_BODY).build());
    List<Option> formats =
        List.of(
            new Option("pdf", "PDF, to sign"),
            new Option("xlsx", "Workbook"),
            new Option("html", "Web page"));
    return new Page(request, Section.SURVEY, "Survey results", result.getSummary() + " Not stored.")
        .backTo("Survey", "/survey")
        .addActions(editor)
        .add(
            new Card(
                "",
                HtmlForm.post(
                    "/survey/report",
                    "Download",
                    again,
                    Field.select("format", "Report", formats))))
        .add(new Embedded(result.getFiles(0).getContent().toStringUtf8()));
  }

  @Post("/survey/report")
  @BodyLimit(ReadingsForm.MAX_BYTES)
  HttpResponse<?> download(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> page(request));
    RunSurveyRequest.Builder call = form.carried("request", RunSurveyRequest.parser()).toBuilder();
    call.clearReportFormats().clearWorkbook();
    switch (form.text("format")) {
      case "xlsx" -> call.setWorkbook(true);
      case "html" -> call.addReportFormats(ReportFormat.REPORT_FORMAT_HTML);
      default -> call.addReportFormats(ReportFormat.REPORT_FORMAT_PDF);
    }
    return Responses.download(services.survey().runSurvey(call.build()).getFiles(0));
  }
}
