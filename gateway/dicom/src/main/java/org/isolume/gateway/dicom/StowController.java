package org.isolume.gateway.dicom;

import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.security.annotation.Secured;
import jakarta.annotation.Nullable;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dicom.Intake.Outcome;
import org.isolume.gateway.dicom.config.DicomSettings;
import org.isolume.gateway.dicom.relay.WebRelay;
import org.isolume.gateway.dicomio.DimseStatus;
import org.isolume.gateway.dicomio.InstanceHeader;
import org.isolume.gateway.dicomio.Multipart;
import org.isolume.gateway.http.ApiSummary;
import org.isolume.gateway.http.BodyLimit;
import org.isolume.gateway.http.HttpProblem;

/** The Store transaction of DICOMweb (PS3.18 10.5). */
@Controller(value = "/dicom-web/studies", produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.PHYSICIST_OR_CLINICIAN)
@BodyLimit(Long.MAX_VALUE)
@Requires(beans = DicomSettings.class)
final class StowController {
  static final String DICOM_JSON = "application/dicom+json";

  private static final String DICOM = "application/dicom";
  private static final int MAX_PARTS = 20_000;
  private static final InstanceHeader UNNAMED = new InstanceHeader("", "", "");

  private final Intake intake;
  private final WebRelay relay;

  StowController(DicomGateway gateway, WebRelay relay) {
    this.relay = relay;
    intake = gateway.intake();
  }

  @Post
  @ApiSummary(
      value = "STOW-RS: takes DICOM instances and forwards them.",
      description =
          "The body is multipart/related with parts of application/dicom. An instance is on the disk before it is acknowledged, and the reply lists each as stored or failed.")
  HttpResponse<?> anyStudy(HttpRequest<?> request, @Body @Nullable InputStream body)
      throws IOException {
    try (body) {
      return store(request, body, Optional.empty());
    }
  }

  @Post("/{study}")
  @ApiSummary(
      value = "STOW-RS: takes DICOM instances of one study and forwards them.",
      description = "As without a study, but an instance of another study fails.")
  HttpResponse<?> oneStudy(
      HttpRequest<?> request, @PathVariable String study, @Body @Nullable InputStream body)
      throws IOException {
    try (body) {
      return store(request, body, Optional.of(study));
    }
  }

  private HttpResponse<?> store(
      HttpRequest<?> request, @Nullable InputStream content, Optional<String> study)
      throws IOException {
    Optional<String> retrieveAddress = relay.retrieveAddress(request);
    Multipart body =
        new Multipart(content == null ? InputStream.nullInputStream() : content, boundary(request));
    List<Outcome> outcomes = new ArrayList<>();
    try {
      for (Optional<String> type = body.next(); type.isPresent(); type = body.next()) {
        if (outcomes.size() == MAX_PARTS) {
          outcomes.add(failed(DimseStatus.OUT_OF_RESOURCES, "Only 20000 parts are read."));
          break;
        }
        outcomes.add(part(type.get(), body, study));
      }
    } catch (IOException e) {
      if (!(e instanceof Multipart.Malformed || e.getCause() instanceof Multipart.Malformed)) {
        throw e;
      }
      if (outcomes.isEmpty()) {
        throw new BadInputException(String.valueOf(e.getMessage()), e);
      }
      outcomes.add(failed(DimseStatus.CANNOT_UNDERSTAND, String.valueOf(e.getMessage())));
    }
    if (outcomes.isEmpty()) {
      throw new BadInputException("The body holds no part.");
    }
    return StowResponse.of(
        outcomes, request.getHeaders().findFirst(HttpHeaders.ACCEPT).orElse(""), retrieveAddress);
  }

  private Outcome part(String type, Multipart body, Optional<String> study) throws IOException {
    if (!List.of(DICOM, "application/octet-stream", "").contains(type)) {
      return failed(DimseStatus.CANNOT_UNDERSTAND, "A part is not " + DICOM + ".");
    }
    BufferedInputStream file = new BufferedInputStream(body);
    InstanceHeader header;
    try {
      header = InstanceHeader.read(file);
    } catch (BadInputException e) {
      return failed(DimseStatus.CANNOT_UNDERSTAND, String.valueOf(e.getMessage()));
    }
    return intake.take(Sender.STOW, header, file, study);
  }

  private static String boundary(HttpRequest<?> request) {
    String wanted = "Send multipart/related; type=\"" + DICOM + "\", with a boundary.";
    String type = request.getHeaders().findFirst(HttpHeaders.CONTENT_TYPE).orElse("");
    if (!type.matches("(?i)multipart/related\\b.*")
        || !Multipart.parameter(type, "type").orElse(DICOM).equalsIgnoreCase(DICOM)) {
      throw new HttpProblem(415, wanted);
    }
    return Multipart.parameter(type, "boundary").orElseThrow(() -> new BadInputException(wanted));
  }

  private static Outcome failed(int code, String reason) {
    return new Outcome(UNNAMED, new DimseStatus(code, reason));
  }
}
