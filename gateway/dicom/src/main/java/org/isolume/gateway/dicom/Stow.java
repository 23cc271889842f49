package org.isolume.gateway.dicom;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dicom.Intake.Outcome;
import org.isolume.gateway.dicomio.DimseStatus;
import org.isolume.gateway.dicomio.InstanceHeader;
import org.isolume.gateway.dicomio.Multipart;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Request;
import org.isolume.gateway.http.Response;
import org.isolume.gateway.http.Route;

/** The Store transaction of DICOMweb (PS3.18 10.5). */
final class Stow {
  static final String DICOM_JSON = "application/dicom+json";

  private static final String DICOM = "application/dicom";
  private static final int MAX_PARTS = 20_000;
  private static final InstanceHeader UNNAMED = new InstanceHeader("", "", "");

  private final Intake intake;

  Stow(Intake intake) {
    this.intake = intake;
  }

  List<Route> routes() {
    return List.of(
        route("", request -> store(request, Optional.empty()))
            .withSummary("STOW-RS: takes DICOM instances and forwards them."),
        route("/{study}", request -> store(request, Optional.of(request.pathParameter("study"))))
            .withSummary("STOW-RS: takes DICOM instances of one study and forwards them."));
  }

  private static Route route(String path, Route.Handler handler) {
    return Route.post("/dicom-web/studies" + path, RequiredRole.PHYSICIST, handler)
        .withBodyLimit(Long.MAX_VALUE);
  }

  private Response store(Request request, Optional<String> study) throws IOException {
    Multipart body = new Multipart(request.body(), boundary(request));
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
    return StowResponse.of(outcomes, request.header("Accept").orElse(""));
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

  private static String boundary(Request request) {
    String wanted = "Send multipart/related; type=\"" + DICOM + "\", with a boundary.";
    String type = request.header("Content-Type").orElse("");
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
