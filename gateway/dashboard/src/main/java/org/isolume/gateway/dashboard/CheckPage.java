package org.isolume.gateway.dashboard;

import com.google.protobuf.InvalidProtocolBufferException;
import java.util.Base64;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Badge;
import org.isolume.gateway.dashboard.Component.Banner;
import org.isolume.gateway.dashboard.Component.Card;
import org.isolume.gateway.http.Response;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.ReportFormat;

/** Readings in, a verdict out, and nothing kept. */
record CheckPage(Services services) {
  void addTo(Routes routes) {
    routes.page("/check", RequiredRole.VIEWER, this::form);
    routes.upload("/check", RequiredRole.VIEWER, this::verdict, this::form);
    routes.upload("/check/report.pdf", RequiredRole.VIEWER, this::pdf, this::form);
  }

  private Page form(PageRequest visit) {
    return new Page(
            Section.CHECK,
            "Check readings",
            "Nothing is stored. To keep a result, add the readings on the display's own page.")
        .add(new Card("", inputs()));
  }

  private Inputs inputs() {
    return ReadingsForm.of(
        "/check",
        "Check",
        Field.select("policy", "Policy", new Choices(services).builtInPolicies()),
        Field.select(
            "target",
            "Target",
            Choices.of(
                CalibrationTarget.CALIBRATION_TARGET_GSDF,
                CalibrationTarget.CALIBRATION_TARGET_CSDF)),
        Field.text("name", "Display's name, for the report"));
  }

  private Response verdict(PageRequest visit) {
    CalibrationTarget target =
        FormValues.choice(visit.field("target"), CalibrationTarget.CALIBRATION_TARGET_GSDF);
    CheckRequest.Builder request =
        CheckRequest.newBuilder()
            .setInput(ReadingsForm.read(visit, FleetDisplay.getDefaultInstance()))
            .setTarget(target);
    if (!visit.field("policy").isEmpty()) {
      request.setPolicyId(visit.field("policy"));
    }
    CheckResponse result = services.compliance().check(request.build());
    Badge badge = Labels.badge(result.getVerdict(), result.getMarginal());
    // The page carries the request for its own report, since nothing is kept here.
    byte[] again =
        Results.again(result, target).setDisplayName(visit.field("name")).build().toByteArray();
    return PageRenderer.render(
        visit,
        new Page(
                Section.CHECK,
                "Verdict",
                Labels.joined(
                    visit.field("name"), result.getMeasurements().getSource(), "not stored"))
            .under("Check readings", "/check")
            .offer(
                Inputs.post(
                    "/check/report.pdf",
                    "PDF report",
                    Field.hidden("request", Base64.getUrlEncoder().encodeToString(again))))
            .add(new Banner(badge.tone(), badge.text(), List.of(result.getSummary())))
            .add(new Results(services).details(result, target))
            .add(new Card("Check again", inputs().refilled(visit.form()))));
  }

  private Response pdf(PageRequest visit) {
    CheckRequest.Builder request;
    try {
      request =
          CheckRequest.parseFrom(Base64.getUrlDecoder().decode(visit.field("request"))).toBuilder();
    } catch (InvalidProtocolBufferException | IllegalArgumentException e) {
      throw new BadInputException("The readings did not arrive whole. Check them again.");
    }
    request.clearReportFormats().addReportFormats(ReportFormat.REPORT_FORMAT_PDF);
    return Response.download(services.compliance().check(request.build()).getReports(0));
  }
}
