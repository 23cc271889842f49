package org.isolume.gateway.dicom;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.ConnectException;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLHandshakeException;
import org.isolume.gateway.dicom.queue.Forwarder;
import org.isolume.gateway.dicom.relay.DicomWeb;
import org.isolume.gateway.dicomio.InstanceHeader;
import org.isolume.rpc.internal.ConnectionProblems;

/** Forwards by STOW-RS (PS3.18 10.5), one instance a request. */
final class StowForwarder implements Forwarder {
  private static final Duration TIMEOUT = Duration.ofMinutes(2);
  private static final long SLOWEST_BYTES_PER_SECOND = 200_000;

  private final DicomWeb web;

  StowForwarder(DicomWeb web) {
    this.web = web;
  }

  @Override
  public String address() {
    return web.toString();
  }

  @Override
  public void deliver(Path file) throws IOException, InterruptedException {
    InstanceHeader header = InstanceHeader.read(file);
    String boundary = UUID.randomUUID().toString();
    HttpResponse<String> response =
        send(
            web.request("/studies")
                .header("Accept", StowController.DICOM_JSON)
                .header(
                    "Content-Type",
                    "multipart/related; type=\"application/dicom\"; boundary=" + boundary)
                .POST(
                    BodyPublishers.concat(
                        BodyPublishers.ofString(
                            "--" + boundary + "\r\nContent-Type: application/dicom\r\n\r\n"),
                        BodyPublishers.ofFile(file),
                        BodyPublishers.ofString("\r\n--" + boundary + "--\r\n")))
                .build(),
            TIMEOUT.plusSeconds(Files.size(file) / SLOWEST_BYTES_PER_SECOND));
    new StowReply(web.toString(), response.statusCode(), response.body()).requireStored(header);
  }

  private HttpResponse<String> send(HttpRequest request, Duration timeout)
      throws IOException, InterruptedException {
    Future<HttpResponse<String>> answer =
        web.client().sendAsync(request, BodyHandlers.ofString(ISO_8859_1));
    try {
      return answer.get(timeout.toSeconds(), TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      throw new IOException(web + " did not answer in time.", e);
    } catch (ExecutionException e) {
      Throwable cause = e.getCause();
      if (cause instanceof ConnectException || cause instanceof HttpConnectTimeoutException) {
        throw new Unreachable("Cannot connect to " + web + ".");
      }
      if (cause instanceof SSLHandshakeException) {
        throw new Unreachable("No TLS with " + web + ": " + ConnectionProblems.describe(cause));
      }
      throw new IOException("The connection to " + web + " broke.", e);
    } finally {
      answer.cancel(true);
    }
  }
}
