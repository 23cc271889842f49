package org.isolume.gateway.dashboard;

import java.util.List;
import java.util.Optional;
import org.isolume.gateway.dashboard.Component.Banner;
import org.isolume.gateway.dashboard.Component.Paragraph;
import org.isolume.gateway.dashboard.Field.Option;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.v1.CompareMetersRequest;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetRun;
import org.isolume.v1.ListRunsRequest;
import org.isolume.v1.OutputFile;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.ReportFormat;

/** Holds the meter of one of a display's runs against the meter of another. */
record MeterComparison(Services services) {
  Page page(PageRequest visit) {
    DisplayOverview overview = services.display(visit.id());
    Page page = DisplayTab.METERS.page(visit, overview);
    List<FleetRun> runs = runs(visit);
    Optional<FleetRun> other = byAnotherMeter(runs);
    if (other.isEmpty()) {
      return page.add(
          Banner.notice(
              "This needs runs by two meters. Read the display with a second one, and add its readings with its model and serial number."));
    }
    List<Option> options =
        Choices.options(
            runs,
            FleetRun::getId,
            run -> Labels.joined(visit.minute(run.getFinishedAt()), Labels.meter(run.getMeter())));
    return page.add(
            Inputs.query(
                visit,
                "Compare",
                Field.select("run", "Meter under test", options).value(runs.get(0).getId()),
                Field.select("reference", "Reference", options).value(other.get().getId())),
            new Paragraph(
                "Choose runs that are close in time: any change in the display between them counts against the meter."))
        .add(StudyPages.shown(visit, overview.getState(), this::report));
  }

  OutputFile report(PageRequest visit, DisplayState state, ReportFormat format) {
    List<FleetRun> runs = runs(visit);
    FleetRun other =
        byAnotherMeter(runs)
            .orElseThrow(() -> new HttpProblem(409, "This needs runs by two meters."));
    return services
        .meterTrust()
        .compareMeters(
            CompareMetersRequest.newBuilder()
                .addMeters(
                    readings(Editing.find(runs, FleetRun::getId, visit.query("run"), runs.get(0))))
                .setReference(
                    readings(Editing.find(runs, FleetRun::getId, visit.query("reference"), other)))
                .addReportFormats(format)
                .build())
        .getReports(0);
  }

  /** The newest of those that finished. */
  private List<FleetRun> runs(PageRequest visit) {
    return services
        .history()
        .listRuns(ListRunsRequest.newBuilder().setDisplayId(visit.id()).build())
        .getRunsList()
        .stream()
        .filter(run -> run.getStatus() == FleetRun.Status.FINISHED)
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
