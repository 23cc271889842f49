package org.isolume.gateway.rendering;

import com.google.common.io.Closeables;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.isolume.core.BadInputException;
import org.isolume.gateway.dicom.relay.DicomWeb;
import org.isolume.gateway.dicomio.Multipart;
import org.isolume.rpc.internal.ConnectionProblems;

/** The HTTP side of DICOMweb requests to the PACS: timeouts, statuses and multipart answers. */
final class PacsRequests {
  private static final Duration DEADLINE = Duration.ofSeconds(60);

  private final DicomWeb web;

  /** Reads an answer, or its first part. What it leaves unread is not transferred. */
  interface BodyReader<T> {
    T read(String mediaType, InputStream body) throws IOException;
  }

  PacsRequests(DicomWeb web) {
    this.web = web;
  }

  /** Starts a request, which must then be passed to {@link #read} or {@link #abandon}. */
  CompletableFuture<HttpResponse<InputStream>> start(String path, String accept) {
    return web.client()
        .sendAsync(
            web.request(path).header("Accept", accept).timeout(DEADLINE).build(),
            HttpResponse.BodyHandlers.ofInputStream());
  }

  static void abandon(CompletableFuture<HttpResponse<InputStream>> request) {
    var unused = request.thenAccept(response -> Closeables.closeQuietly(response.body()));
  }

  /** Reads the body under a timeout, since the HTTP client's own ends with the headers. */
  static <T> T read(CompletableFuture<HttpResponse<InputStream>> request, BodyReader<T> reader) {
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    try {
      HttpResponse<InputStream> response = request.get();
      InputStream body = response.body();
      var unused =
          done.orTimeout(DEADLINE.toSeconds(), TimeUnit.SECONDS)
              .whenComplete((read, late) -> Closeables.closeQuietly(body));
      if (response.statusCode() == 404) {
        throw notFound();
      }
      if (response.statusCode() / 100 != 2) {
        throw fault("answered with HTTP status " + response.statusCode());
      }
      String mediaType = response.headers().firstValue("Content-Type").orElse("");
      Optional<String> boundary = Multipart.parameter(mediaType, "boundary");
      if (boundary.isEmpty()) {
        return reader.read(mediaType, body);
      }
      Multipart parts = new Multipart(body, boundary.get());
      if (parts.next().isEmpty()) {
        throw notFound();
      }
      return reader.read(parts.contentType(), parts);
    } catch (Multipart.Malformed e) {
      throw fault("sent an answer that is cut short");
    } catch (IOException | ExecutionException e) {
      throw fault(
          ConnectionProblems.certificate(e).isPresent()
              ? "has a certificate that is not trusted, has expired or is for another name"
              : "cannot be reached, or did not answer in time");
    } catch (InterruptedException e) {
      abandon(request);
      Thread.currentThread().interrupt();
      throw Status.CANCELLED.withCause(e).asRuntimeException();
    } finally {
      done.complete(true);
    }
  }

  /** The rest of a body, if it is no larger than a rendering may hold. */
  static byte[] bounded(InputStream body) throws IOException {
    byte[] content = body.readNBytes(RenderLimits.INSTANCE_BYTES + 1);
    if (content.length > RenderLimits.INSTANCE_BYTES) {
      throw new BadInputException(
          "The instance is larger than the "
              + (RenderLimits.INSTANCE_BYTES >> 20)
              + " MiB that this gateway can render.");
    }
    return content;
  }

  static StatusRuntimeException fault(String what) {
    return Status.UNAVAILABLE.withDescription("The PACS " + what + ".").asRuntimeException();
  }

  private static StatusRuntimeException notFound() {
    return Status.NOT_FOUND
        .withDescription("The PACS has no such study, series or instance.")
        .asRuntimeException();
  }
}
