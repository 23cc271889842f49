package org.isolume.gateway.dicom.relay;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.collect.AbstractIterator;
import com.google.common.io.Closeables;
import io.grpc.Context;
import io.grpc.Status;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.MutableHttpResponse;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import org.isolume.gateway.dicom.DicomWeb;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Responses;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The PACS's answer to a relayed request, or the failure to get one. Its body is read only as fast
 * as the viewer reads, and is closed when the viewer's request ends, however that comes about.
 */
final class PacsReply {
  private static final Logger LOG = LoggerFactory.getLogger(PacsReply.class);
  private static final Duration TIMEOUT = Duration.ofMinutes(2);
  private static final int CHUNK_BYTES = 128 << 10;

  /** The viewer's credentials and cookies are not among them. */
  private static final List<String> REQUEST_HEADERS =
      List.of(HttpHeaders.ACCEPT, HttpHeaders.ACCEPT_CHARSET);

  private static final List<String> REPLY_HEADERS =
      List.of(HttpHeaders.WARNING, HttpHeaders.CONTENT_LOCATION, HttpHeaders.RETRY_AFTER);

  private final @Nullable HttpResponse<InputStream> response;
  private final HttpProblem failure;

  private PacsReply(@Nullable HttpResponse<InputStream> response, int status, String failure) {
    this.response = response;
    this.failure = new HttpProblem(status, failure);
  }

  static PacsReply fetch(DicomWeb pacs, String path, HttpRequest<?> request) {
    String query = request.getUri().getRawQuery();
    var outgoing = pacs.request(path + (query == null ? "" : "?" + query)).timeout(TIMEOUT);
    for (String name : REQUEST_HEADERS) {
      List<String> values = request.getHeaders().getAll(name);
      if (!values.isEmpty()) {
        outgoing.header(name, String.join(", ", values));
      }
    }
    try {
      HttpResponse<InputStream> response =
          pacs.client().send(outgoing.build(), BodyHandlers.ofInputStream());
      Context.current()
          .addListener(ended -> Closeables.closeQuietly(response.body()), Runnable::run);
      int status = response.statusCode();
      if (status / 100 == 3 || status == 401 || status == 407) {
        return failed(
            502,
            "The PACS answered the gateway with HTTP "
                + status
                + ". Check --pacs-web and ISOLUME_PACS_CREDENTIALS.");
      }
      return response
              .headers()
              .firstValue(HttpHeaders.CONTENT_ENCODING)
              .filter(name -> !name.equals("identity"))
              .isPresent()
          ? failed(502, "The PACS compressed its reply, which it was not asked to.")
          : new PacsReply(response, status, "");
    } catch (HttpTimeoutException e) {
      return failed(504, "The PACS did not answer in time.");
    } catch (IOException e) {
      return failed(502, "The PACS cannot be reached.");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return failed(503, "The request was broken off.");
    }
  }

  Status.Code outcome() {
    return switch (response == null ? 502 : response.statusCode()) {
      case 200, 204, 206 -> Status.Code.OK;
      case 400, 406, 413, 415 -> Status.Code.INVALID_ARGUMENT;
      case 403 -> Status.Code.PERMISSION_DENIED;
      case 404, 410 -> Status.Code.NOT_FOUND;
      default -> Status.Code.UNAVAILABLE;
    };
  }

  MutableHttpResponse<?> toViewer(AddressRewriter addresses) {
    if (response == null) {
      throw failure;
    }
    String type =
        response.headers().firstValue(HttpHeaders.CONTENT_TYPE).orElse("application/octet-stream");
    MutableHttpResponse<?> reply =
        response.statusCode() == 204
            ? io.micronaut.http.HttpResponse.noContent()
            : Responses.stream(type, chunks(response.body(), new ReplyRewriter(type, addresses)))
                .status(response.statusCode());
    for (String name : REPLY_HEADERS) {
      response
          .headers()
          .allValues(name)
          .forEach(value -> reply.header(name, addresses.whole(value)));
    }
    // A document from the PACS must not run with the dashboard's origin.
    return reply.header("Content-Security-Policy", "sandbox; default-src 'none'");
  }

  private static PacsReply failed(int status, String message) {
    LOG.warn("A DICOMweb request was not relayed. {}", message);
    return new PacsReply(null, status, message);
  }

  private static Iterator<byte[]> chunks(InputStream body, ReplyRewriter rewriter) {
    return new AbstractIterator<>() {
      private final byte[] buffer = new byte[CHUNK_BYTES];
      private boolean ended;

      @Override
      protected byte @Nullable [] computeNext() {
        String ready = "";
        while (ready.isEmpty() && !ended) {
          int count = fill(body, buffer);
          ended = count < buffer.length;
          ready = rewriter.next(new String(buffer, 0, count, ISO_8859_1));
          ready = ended ? ready.concat(rewriter.finish()) : ready;
        }
        return ready.isEmpty() ? endOfData() : ready.getBytes(ISO_8859_1);
      }
    };
  }

  private static int fill(InputStream body, byte[] buffer) {
    try {
      return body.readNBytes(buffer, 0, buffer.length);
    } catch (IOException e) {
      throw new HttpProblem(502, "The PACS broke off its reply.");
    }
  }
}
