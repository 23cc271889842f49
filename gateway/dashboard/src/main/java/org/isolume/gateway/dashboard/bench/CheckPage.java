package org.isolume.gateway.dashboard.bench;

import com.google.protobuf.InvalidProtocolBufferException;
import java.util.Base64;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.fleet.ReadingsForm;
import org.isolume.gateway.dashboard.fleet.Results;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRenderer;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Routes;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.Response;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.ReportFormat;

/** The check of uploaded or pasted readings, which stores nothing. */
public record CheckPage(Services services) {
  public void addTo(Routes routes) {
    routes.page("/check", RequiredRole.VIEWER, this::form);
    routes.upload("/check", RequiredRole.VIEWER, this::verdict, this::form);
    routes.upload("/check/report.pdf", RequiredRole.VIEWER, this::pdf, this::form);
  }

  private Page form(PageRequest request) {
    return new Page(
            Section.CHECK,
            "Check readings",
            "Nothing is stored. To keep a result, add the readings on the display's own page.")
        .add(new Card("", inputs()));
  }

  private HtmlForm inputs() {
    return ReadingsForm.of(
        "/check",
        "Check",
        Field.select("policy", "Policy", new SelectOptions(services).builtInPolicies()),
        Field.select(
            "target",
            "Target",
            SelectOptions.of(
                CalibrationTarget.CALIBRATION_TARGET_GSDF,
                CalibrationTarget.CALIBRATION_TARGET_CSDF)),
        Field.text("name", "Display's name, for the report"));
  }

  private Response verdict(PageRequest request) {
    CalibrationTarget target =
        FormValues.choice(request.field("target"), CalibrationTarget.CALIBRATION_TARGET_GSDF);
    CheckRequest.Builder call =
        CheckRequest.newBuilder()
            .setInput(ReadingsForm.read(request, FleetDisplay.getDefaultInstance()))
            .setTarget(target);
    if (!request.field("policy").isEmpty()) {
      call.setPolicyId(request.field("policy"));
    }
    CheckResponse result = services.compliance().check(call.build());
    Badge badge = Labels.badge(result.getVerdict(), result.getMarginal());
    // The page carries the request for its own report, since nothing is kept here.
    byte[] again =
        Results.recheck(result, target).setDisplayName(request.field("name")).build().toByteArray();
    return PageRenderer.render(
        request,
        new Page(
                Section.CHECK,
                "Verdict",
                Labels.joined(
                    request.field("name"), result.getMeasurements().getSource(), "not stored"))
            .backTo("Check readings", "/check")
            .addActions(
                HtmlForm.post(
                    "/check/report.pdf",
                    "PDF report",
                    Field.hidden("request", Base64.getUrlEncoder().encodeToString(again))))
            .add(new Banner(badge.style(), badge.text(), List.of(result.getSummary())))
            .add(new Results(services).details(result, target))
            .add(new Card("Check again", inputs().refilled(request.form()))));
  }

  private Response pdf(PageRequest request) {
    CheckRequest.Builder call;
    try {
      call =
          CheckRequest.parseFrom(Base64.getUrlDecoder().decode(request.field("request")))
              .toBuilder();
    } catch (InvalidProtocolBufferException | IllegalArgumentException e) {
      throw new BadInputException("The readings did not arrive whole. Check them again.");
    }
    call.clearReportFormats().addReportFormats(ReportFormat.REPORT_FORMAT_PDF);
    return Response.download(services.compliance().check(call.build()).getReports(0));
  }
}
