package org.isolume.gateway.dashboard.bench;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import java.util.List;
import java.util.Optional;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.fleet.DisplayTab;
import org.isolume.gateway.dashboard.fleet.Results;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.Field.Option;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.ListEditor;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.CompareMetersRequest;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.FleetRun;
import org.isolume.v1.ListRunsRequest;
import org.isolume.v1.OutputFile;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.ReportFormat;

/** The comparison of the meters that made two of a display's runs. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record MeterComparisonController(Services services) {
  @Get("/displays/{id}/meters")
  Page page(
      PageRequest request,
      @PathVariable String id,
      @QueryValue(value = "run", defaultValue = "") String tested,
      @QueryValue(defaultValue = "") String reference) {
    DisplayOverview overview = services.display(id);
    Page page = DisplayTab.METERS.page(request, overview);
    List<FleetRun> runs = runs(id);
    Optional<FleetRun> other = byAnotherMeter(runs);
    if (other.isEmpty()) {
      return page.add(
          Banner.notice(
              "This needs runs by two meters. Read the display with a second one, and add its readings with its model and serial number."));
    }
    List<Option> options =
        SelectOptions.options(
            runs,
            FleetRun::getId,
            run ->
                Labels.joined(request.minute(run.getFinishedAt()), Labels.meter(run.getMeter())));
    return page.add(
            HtmlForm.query(
                request,
                "Compare",
                Field.select("run", "Meter under test", options).value(runs.get(0).getId()),
                Field.select("reference", "Reference", options).value(other.get().getId())),
            new Paragraph(
                "Choose runs that are close in time: any change in the display between them counts against the meter."))
        .add(StudyController.embed(request, format -> report(runs, tested, reference, format)));
  }

  @Get("/displays/{id}/meters.pdf")
  HttpResponse<?> pdf(
      @PathVariable String id,
      @QueryValue(defaultValue = "") String run,
      @QueryValue(defaultValue = "") String reference) {
    List<FleetRun> runs = runs(services.display(id).getState().getDisplay().getId());
    return Responses.download(report(runs, run, reference, ReportFormat.REPORT_FORMAT_PDF));
  }

  private OutputFile report(
      List<FleetRun> runs, String run, String reference, ReportFormat format) {
    FleetRun other =
        byAnotherMeter(runs)
            .orElseThrow(() -> new HttpProblem(409, "This needs runs by two meters."));
    return services
        .meterTrust()
        .compareMeters(
            CompareMetersRequest.newBuilder()
                .addMeters(readings(ListEditor.find(runs, FleetRun::getId, run, runs.get(0))))
                .setReference(readings(ListEditor.find(runs, FleetRun::getId, reference, other)))
                .addReportFormats(format)
                .build())
        .getReports(0);
  }

  /** The newest of those that finished. */
  private List<FleetRun> runs(String id) {
    return services
        .history()
        .listRuns(ListRunsRequest.newBuilder().setDisplayId(id).build())
        .getRunsList()
        .stream()
        .filter(run -> run.getStatus() == FleetRun.Status.FINISHED && run.getVoidReason().isEmpty())
        .toList();
  }

  private static Optional<FleetRun> byAnotherMeter(List<FleetRun> runs) {
    return runs.stream()
        .filter(run -> !Labels.meter(run.getMeter()).equals(Labels.meter(runs.get(0).getMeter())))
        .findFirst();
  }

  private ReadingsInput readings(FleetRun run) {
    ReadingsInput.Builder input = Results.input(services.run(run.getId()).getResult()).toBuilder();
    if (!run.getMeter().getModel().isEmpty()) {
      input.getMeasurementsBuilder().setSource(Labels.meter(run.getMeter()));
    }
    return input.build();
  }
}
