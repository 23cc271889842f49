package org.isolume.gateway.dicom.relay;

import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.security.annotation.Secured;
import jakarta.inject.Named;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dicom.config.DicomSettings;
import org.isolume.gateway.http.ApiQuery;
import org.isolume.gateway.http.ApiSummary;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Requests;

/**
 * The Search and Retrieve transactions of DICOMweb (PS3.18 10.6, 10.4), passed on to the PACS. Only
 * the listed resources are, since a PACS may offer its own administration beside them.
 */
@Controller(value = WebRelay.ROOT, produces = MediaType.ALL)
@Secured(RoleNames.CLINICIAN)
@Requires(beans = DicomSettings.class)
final class RelayController {
  private static final String STUDY = "/studies/{study}";
  private static final String SERIES = STUDY + "/series/{series}";
  private static final String INSTANCE = SERIES + "/instances/{instance}";

  /** No step may start with a dot, and only a comma may be escaped, so a path is what it seems. */
  private static final Pattern PATH = Pattern.compile("(/\\w[\\w.,-]*)+");

  private static final int MAX_PATH_LENGTH = 1000;
  private static final Pattern STUDY_IN_PATH = Pattern.compile("/studies/([^/]+)");
  private static final List<String> OPTIONS =
      List.of("limit", "offset", "includefield", "fuzzymatching");

  private final WebRelay relay;
  private final RelayAudit audit;
  private final ExecutorService blocking;

  RelayController(
      WebRelay relay, RelayAudit audit, @Named(TaskExecutors.BLOCKING) ExecutorService blocking) {
    this.blocking = blocking;
    this.relay = relay;
    this.audit = audit;
  }

  @Get(
      uris = {
        "/studies",
        "/series",
        "/instances",
        STUDY + "/series",
        STUDY + "/instances",
        SERIES + "/instances"
      })
  @ApiSummary(
      value = "QIDO-RS: searches the PACS.",
      description =
          "The query goes to the PACS, and its matches come back. The search is recorded in the audit trail.")
  @ApiQuery({
    "includefield: More attributes to return. Any attribute's keyword or tag is a parameter too.",
    "fuzzymatching: true asks the PACS to match names loosely.",
    "limit: The most matches to return.",
    "offset: How many matches to skip."
  })
  HttpResponse<?> search(HttpRequest<?> request) {
    String path = path(request);
    PacsReply reply = PacsReply.fetch(relay.pacs(), path, request, blocking);
    List<String> keys =
        request.getParameters().names().stream().filter(name -> !OPTIONS.contains(name)).toList();
    List<String> studies =
        Stream.of(
                study(path),
                request.getParameters().getAll("StudyInstanceUID"),
                request.getParameters().getAll("0020000D"))
            .flatMap(List::stream)
            .toList();
    audit.record(
        Requests.caller(request), "QIDO-RS", RelayAudit.subject(studies, keys), reply.outcome());
    return reply.toViewer(relay.rewriter(request));
  }

  @Get(
      uris = {
        STUDY,
        STUDY + "/metadata",
        STUDY + "/thumbnail",
        STUDY + "/bulkdata",
        SERIES,
        SERIES + "/metadata",
        SERIES + "/thumbnail",
        SERIES + "/bulkdata",
        INSTANCE,
        INSTANCE + "/metadata",
        INSTANCE + "/thumbnail",
        INSTANCE + "/bulkdata",
        INSTANCE + "/frames/{frames}",
        INSTANCE + "/frames/{frames}/thumbnail",
        INSTANCE + "/bulk/{path:.+}",
        INSTANCE + "/bulkdata/{path:.+}"
      })
  @ApiSummary(
      value = "WADO-RS: retrieves from the PACS.",
      description =
          "The PACS's reply is passed on as it arrives, in the form that Accept asks for. Retrievals are recorded in the audit trail.")
  HttpResponse<?> retrieve(HttpRequest<?> request) {
    String path = path(request);
    PacsReply reply = PacsReply.fetch(relay.pacs(), path, request, blocking);
    audit.recordOnceAMinute(
        Requests.caller(request),
        "WADO-RS",
        RelayAudit.subject(study(path), List.of()),
        reply.outcome());
    return reply.toViewer(relay.rewriter(request));
  }

  private static String path(HttpRequest<?> request) {
    // The PACS would ignore it, and the pixels would be taken for calibrated.
    if (request.getParameters().names().stream().anyMatch("display"::equalsIgnoreCase)) {
      throw new HttpProblem(
          400,
          "A display's calibration cannot be applied here. Ask for /rendered with display, or leave display out.");
    }
    String path =
        WebRelay.trimmed(request.getPath().substring(WebRelay.ROOT.length()))
            .replaceAll("(?i)%2C", ",");
    if (path.length() > MAX_PATH_LENGTH || !PATH.matcher(path).matches()) {
      throw new HttpProblem(
          400,
          "A DICOMweb path holds only UIDs, frame numbers and tags, in at most 1000 characters.");
    }
    return path;
  }

  private static List<String> study(String path) {
    Matcher study = STUDY_IN_PATH.matcher(path);
    return study.lookingAt() ? List.of(study.group(1)) : List.of();
  }
}
