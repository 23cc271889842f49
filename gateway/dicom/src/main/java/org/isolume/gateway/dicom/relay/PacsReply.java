package org.isolume.gateway.dicom.relay;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import com.google.common.primitives.Bytes;
import io.grpc.Context;
import io.grpc.Status;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MutableHttpResponse;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Executor;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Requests;
import org.isolume.gateway.http.Responses;
import org.isolume.rpc.internal.ConnectionProblems;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The PACS's answer to a relayed request, or the failure to get one. A long body is read only as
 * fast as the viewer reads, and is closed when the viewer's request ends, however that comes about.
 */
final class PacsReply {
  private static final Logger LOG = LoggerFactory.getLogger(PacsReply.class);
  private static final Duration TIMEOUT = Duration.ofMinutes(2);
  private static final int CHUNK_BYTES = 128 << 10;
  private static final String UNREACHABLE = "The PACS cannot be reached.";

  /** A shorter body, such as a CT's frame, is passed on in one piece, which takes less time. */
  private static final int WHOLE_BYTES = 1 << 20;

  /** The viewer's credentials and cookies are not among them. */
  private static final List<String> REQUEST_HEADERS =
      List.of(HttpHeaders.ACCEPT, HttpHeaders.ACCEPT_CHARSET);

  private static final List<String> REPLY_HEADERS =
      List.of(HttpHeaders.WARNING, HttpHeaders.CONTENT_LOCATION, HttpHeaders.RETRY_AFTER);

  private final @Nullable PacsResponse response;
  private final HttpProblem failure;

  private PacsReply(@Nullable PacsResponse response, int status, String failure) {
    this.response = response;
    this.failure = new HttpProblem(status, failure);
  }

  static PacsReply fetch(DicomWeb pacs, String path, HttpRequest<?> request, Executor blocking) {
    try {
      HttpURLConnection outgoing = pacs.connection(path + Requests.rawQuery(request), TIMEOUT);
      for (String name : REQUEST_HEADERS) {
        List<String> values = request.getHeaders().getAll(name);
        if (!values.isEmpty()) {
          outgoing.setRequestProperty(name, String.join(", ", values));
        }
      }
      try {
        outgoing.connect();
      } catch (SocketTimeoutException e) {
        return failed(502, UNREACHABLE);
      }
      PacsResponse response = new PacsResponse(outgoing);
      Context.current().addListener(ended -> response.abandon(blocking), Runnable::run);
      int status = response.status();
      if (status < 200 || status / 100 == 3 || status == 401 || status == 407) {
        return failed(
            502,
            "The PACS answered the gateway with HTTP "
                + status
                + ". Check --pacs-web and ISOLUME_PACS_CREDENTIALS.");
      }
      return response.headers(HttpHeaders.CONTENT_ENCODING).stream().allMatch("identity"::equals)
          ? new PacsReply(response, status, "")
          : failed(502, "The PACS compressed its reply, which it was not asked to.");
    } catch (SocketTimeoutException e) {
      return failed(504, "The PACS did not answer in time.");
    } catch (IOException e) {
      return failed(
          502, UNREACHABLE + ConnectionProblems.certificate(e).map(why -> " " + why).orElse(""));
    }
  }

  Status.Code outcome() {
    return switch (response == null ? 502 : response.status()) {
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
        response.headers(HttpHeaders.CONTENT_TYPE).stream()
            .findFirst()
            .orElse("application/octet-stream");
    MutableHttpResponse<?> reply =
        response.status() == 204
            ? HttpResponse.noContent()
            : body(response, type, addresses).status(response.status());
    for (String name : REPLY_HEADERS) {
      response.headers(name).forEach(value -> reply.header(name, addresses.whole(value)));
    }
    // A document from the PACS must not run with the dashboard's origin.
    return reply.header("Content-Security-Policy", "sandbox; default-src 'none'");
  }

  private static PacsReply failed(int status, String message) {
    LOG.warn("A DICOMweb request was not relayed. {}", message);
    return new PacsReply(null, status, message);
  }

  private static MutableHttpResponse<?> body(
      PacsResponse response, String type, AddressRewriter addresses) {
    Iterator<byte[]> chunks = chunks(response, new ReplyRewriter(type, addresses));
    return response.length() >= 0 && response.length() < WHOLE_BYTES
        ? HttpResponse.ok(Bytes.concat(Iterators.toArray(chunks, byte[].class)))
            .header(HttpHeaders.CONTENT_TYPE, type)
        : Responses.stream(type, chunks);
  }

  private static Iterator<byte[]> chunks(PacsResponse body, ReplyRewriter rewriter) {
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

  private static int fill(PacsResponse body, byte[] buffer) {
    try {
      return body.fill(buffer);
    } catch (IOException e) {
      throw new HttpProblem(502, "The PACS broke off its reply.");
    }
  }
}
