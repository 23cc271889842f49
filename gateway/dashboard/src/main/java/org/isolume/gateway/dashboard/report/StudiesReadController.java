package org.isolume.gateway.dashboard.report;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.v1.ListStudiesReadRequest;
import org.isolume.v1.ListStudiesReadResponse;
import org.isolume.v1.StudyRead;

/** The studies that were read on a display, as a spreadsheet. */
@Controller(produces = MediaType.ALL)
@Secured(RoleNames.PHYSICIST_OR_CLINICIAN)
record StudiesReadController(Services services) {
  @Get("/displays/{id}/studies-read.csv")
  HttpResponse<?> download(
      @PathVariable String id, @QueryValue(defaultValue = "false") boolean all) {
    Csv csv =
        new Csv(
            "Study Instance UID",
            "Read",
            "Known from",
            "State then",
            "Why",
            "Certainly this display",
            "In doubt");
    ListStudiesReadRequest.Builder call =
        ListStudiesReadRequest.newBuilder().setDisplayId(id).setInDoubtOnly(!all).setPageSize(1000);
    do {
      ListStudiesReadResponse page = services.studiesRead().listStudiesRead(call.build());
      for (StudyRead read : page.getStudiesList()) {
        csv.row(
            read.getStudyInstanceUid(),
            read.getReadTime(),
            Labels.of(read.getSource()),
            Labels.of(read.getVerdict()),
            read.getReason(),
            read.getDisplayCertain() ? "yes" : "no",
            read.getInDoubt() ? "yes" : "no");
      }
      call.setPageToken(page.getNextPageToken());
    } while (!call.getPageToken().isEmpty());
    return csv.download("studies-read.csv");
  }
}
