package org.isolume.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import io.grpc.Context;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MutableHttpResponse;
import java.net.URLEncoder;
import java.util.Iterator;
import java.util.Objects;
import org.isolume.v1.OutputFile;
import reactor.core.publisher.Flux;

/** The usual responses of controllers. Each is new, so that filters may change it. */
public final class Responses {
  /** Bytes to send as they are. Micronaut would make an array of a JSON publisher's items. */
  record Chunks(Flux<byte[]> bytes) {}

  private Responses() {}

  public static MutableHttpResponse<?> bytes(String mediaType, ByteString content) {
    return HttpResponse.ok(content.toByteArray()).header(HttpHeaders.CONTENT_TYPE, mediaType);
  }

  /** Sent as UTF-8. */
  public static MutableHttpResponse<?> text(String mediaType, String text) {
    return bytes(mediaType + "; charset=utf-8", ByteString.copyFromUtf8(text));
  }

  /** A file to save. */
  public static MutableHttpResponse<?> download(OutputFile file) {
    return withFileName(bytes(file.getMediaType(), file.getContent()), file.getName());
  }

  /**
   * A body of unknown length, such as {@code text/event-stream}. Chunks are pulled one at a time as
   * the client reads, on the blocking executor and for the request's caller, so the iterator may
   * block. If it throws, the connection is closed, so that the body does not look whole.
   */
  public static MutableHttpResponse<?> stream(String mediaType, Iterator<byte[]> chunks) {
    Context context = Context.current();
    Flux<byte[]> body =
        Flux.generate(
            sink ->
                context.run(
                    () -> {
                      if (chunks.hasNext()) {
                        sink.next(chunks.next());
                      } else {
                        sink.complete();
                      }
                    }));
    return HttpResponse.ok(new Chunks(body)).header(HttpHeaders.CONTENT_TYPE, mediaType);
  }

  /** 303, to a path on this server. Anything else, which a user may have given, leads to "/". */
  public static MutableHttpResponse<?> redirect(String path) {
    boolean local = path.matches("/(?![/\\\\])[!-~]*");
    return HttpResponse.status(HttpStatus.SEE_OTHER)
        .header(HttpHeaders.LOCATION, local ? path : "/");
  }

  /** Has a browser save the body under this name. */
  public static MutableHttpResponse<?> withFileName(MutableHttpResponse<?> response, String name) {
    response
        .getHeaders()
        .set(
            HttpHeaders.CONTENT_DISPOSITION,
            "attachment; filename=\""
                + name.replaceAll("[^\\w.-]", "_")
                + "\"; filename*=UTF-8''"
                + URLEncoder.encode(name, UTF_8).replace("+", "%20").replace("*", "%2A"));
    return response;
  }

  /** Tags a whole body with its hash. A client that already has it is answered with 304. */
  public static MutableHttpResponse<?> withEtag(MutableHttpResponse<?> response) {
    return withEtag(response, "");
  }

  /** The same, with a prefix before the hash. */
  public static MutableHttpResponse<?> withEtag(MutableHttpResponse<?> response, String prefix) {
    byte[] body = (byte[]) Objects.requireNonNull(response.body());
    return response
        .header(HttpHeaders.ETAG, "\"" + prefix + Hashing.sha256().hashBytes(body) + "\"")
        .header(HttpHeaders.CACHE_CONTROL, "private, no-cache");
  }
}
