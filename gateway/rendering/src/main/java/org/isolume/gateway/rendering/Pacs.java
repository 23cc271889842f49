package org.isolume.gateway.rendering;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Closeables;
import com.google.protobuf.ByteString;
import com.google.protobuf.ListValue;
import com.google.protobuf.UnsafeByteOperations;
import com.google.protobuf.Value;
import com.google.protobuf.util.JsonFormat;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.dicom.DicomWeb;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.Multipart;
import org.isolume.gateway.dicomio.ReadLimits;
import org.isolume.gateway.dicomio.pixels.PixelData;
import org.isolume.v1.StoredInstance;

/** Fetches instances from the PACS by WADO-RS, and lists them by QIDO-RS. */
final class Pacs {
  private static final Duration DEADLINE = Duration.ofSeconds(60);

  private final Optional<DicomWeb> web;

  private record Answer(String mediaType, byte[] body) {}

  Pacs(Optional<DicomWeb> web) {
    this.web = web;
  }

  /** As it is stored, or uncompressed if that cannot be decoded here. */
  ByteString fetch(StoredInstance instance) {
    String path =
        path(instance.getStudyUid(), Optional.of(instance.getSeriesUid()))
            + "/instances/"
            + uid(instance.getSopInstanceUid());
    ByteString content = retrieve(path, "*");
    DicomFile header = InstanceReader.read(content, ReadLimits.HEADER);
    if (!header.dataSet().text("SOPInstanceUID").equals(instance.getSopInstanceUid())) {
      throw fault("sent another instance than the one that was asked for");
    }
    return PixelData.canDecode(header) ? content : retrieve(path, DicomFile.EXPLICIT_LITTLE_ENDIAN);
  }

  /** Up to {@code limit} instances of a study or series, by series and instance number. */
  List<StoredInstance> list(String study, Optional<String> series, int limit) {
    byte[] json =
        get(path(study, series) + "/instances?limit=" + limit, "application/dicom+json").body();
    ListValue.Builder found = ListValue.newBuilder();
    try {
      JsonFormat.parser().merge(json.length == 0 ? "[]" : new String(json, UTF_8), found);
    } catch (IOException e) {
      throw fault("sent a list that is not DICOM JSON");
    }
    return found.getValuesList().stream()
        .sorted(
            Comparator.comparingDouble((Value each) -> first(each, "00200011").getNumberValue())
                .thenComparing(each -> first(each, "0020000E").getStringValue())
                .thenComparingDouble(each -> first(each, "00200013").getNumberValue()))
        .map(
            each ->
                StoredInstance.newBuilder()
                    .setStudyUid(study)
                    .setSeriesUid(series.orElse(first(each, "0020000E").getStringValue()))
                    .setSopInstanceUid(first(each, "00080018").getStringValue())
                    .build())
        .toList();
  }

  private static Value first(Value instance, String tag) {
    Value none = Value.getDefaultInstance();
    return instance
        .getStructValue()
        .getFieldsOrDefault(tag, none)
        .getStructValue()
        .getFieldsOrDefault("Value", none)
        .getListValue()
        .getValuesList()
        .stream()
        .findFirst()
        .orElse(none);
  }

  private ByteString retrieve(String path, String syntax) {
    Answer answer =
        get(path, "multipart/related; type=\"application/dicom\"; transfer-syntax=" + syntax);
    Optional<String> boundary = Multipart.parameter(answer.mediaType(), "boundary");
    if (boundary.isEmpty()) {
      return UnsafeByteOperations.unsafeWrap(answer.body());
    }
    try (Multipart parts = new Multipart(new ByteArrayInputStream(answer.body()), boundary.get())) {
      if (parts.next().isEmpty()) {
        throw notFound();
      }
      return UnsafeByteOperations.unsafeWrap(parts.readAllBytes());
    } catch (IOException | BadInputException e) {
      throw fault("sent an answer that is cut short");
    }
  }

  private Answer get(String path, String accept) {
    DicomWeb pacs =
        web.orElseThrow(
            () ->
                Status.FAILED_PRECONDITION
                    .withDescription(
                        "There is no PACS to fetch from. Start the gateway with --pacs-web URL.")
                    .asRuntimeException());
    try {
      HttpResponse<InputStream> response =
          pacs.client()
              .send(
                  pacs.request(path).header("Accept", accept).timeout(DEADLINE).build(),
                  HttpResponse.BodyHandlers.ofInputStream());
      try (InputStream body = response.body()) {
        if (response.statusCode() == 404) {
          throw notFound();
        }
        if (response.statusCode() / 100 != 2) {
          throw fault("answered with HTTP status " + response.statusCode());
        }
        return new Answer(
            response.headers().firstValue("Content-Type").orElse(""), readInTime(body));
      }
    } catch (IOException e) {
      throw fault("cannot be reached, or did not answer in time");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Status.CANCELLED.withCause(e).asRuntimeException();
    }
  }

  /** Reads the body under a timeout, since the HTTP client's own ends with the headers. */
  private static byte[] readInTime(InputStream body) throws IOException {
    CompletableFuture<Boolean> read = new CompletableFuture<>();
    var unused =
        read.orTimeout(DEADLINE.toSeconds(), TimeUnit.SECONDS)
            .whenComplete((done, late) -> Closeables.closeQuietly(body));
    try {
      byte[] content = body.readNBytes(RenderLimits.INSTANCE_BYTES + 1);
      if (content.length > RenderLimits.INSTANCE_BYTES) {
        throw new BadInputException(
            "The instance is larger than the "
                + (RenderLimits.INSTANCE_BYTES >> 20)
                + " MiB that this gateway can render.");
      }
      return content;
    } finally {
      read.complete(true);
    }
  }

  private static StatusRuntimeException notFound() {
    return Status.NOT_FOUND
        .withDescription("The PACS has no such study, series or instance.")
        .asRuntimeException();
  }

  private static StatusRuntimeException fault(String what) {
    return Status.UNAVAILABLE.withDescription("The PACS " + what + ".").asRuntimeException();
  }

  private static String path(String study, Optional<String> series) {
    return "/studies/" + uid(study) + series.map(given -> "/series/" + uid(given)).orElse("");
  }

  /** Rejects a value that is not a UID, and so could change the path. */
  static String uid(String text) {
    if (text.length() > 64 || !text.matches("\\d+(\\.\\d+)*")) {
      throw new BadInputException(Text.quote(text) + " is not a UID.");
    }
    return text;
  }
}
