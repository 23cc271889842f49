package org.isolume.gateway.http;

import com.google.common.primitives.Bytes;
import io.micronaut.core.annotation.Order;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.ResponseFilter;
import io.micronaut.http.annotation.ServerFilter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Compresses JSON replies to programs that ask for gzip. The server's own compression is off: the
 * length of a compressed reply to a cookie, which any site can provoke, could give away a secret.
 * So only a read with an Authorization header is compressed.
 */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
@Order(RequestContextFilter.ORDER + 2)
final class JsonCompressionFilter {
  private static final int LEAST_BYTES = 1 << 10;
  private static final Pattern JSON = Pattern.compile("(?i)application/(dicom\\+)?json\\b");
  private static final Pattern GZIP =
      Pattern.compile("(?i)\\bgzip\\b(?!\\s*;\\s*q=0(\\.0*)?\\s*(,|$))");

  @ResponseFilter
  void compress(HttpRequest<?> request, MutableHttpResponse<?> response) {
    HttpHeaders asked = request.getHeaders();
    if (request.getMethod() != HttpMethod.GET
        || response.code() != 200
        || !asked.contains(HttpHeaders.AUTHORIZATION)
        || !JSON.matcher(String.valueOf(response.header(HttpHeaders.CONTENT_TYPE))).lookingAt()) {
      return;
    }
    response.header(HttpHeaders.VARY, HttpHeaders.ACCEPT_ENCODING);
    if (!GZIP.matcher(String.join(",", asked.getAll(HttpHeaders.ACCEPT_ENCODING))).find()) {
      return;
    }
    if (response.body() instanceof byte[] whole && whole.length >= LEAST_BYTES) {
      Gzip gzip = Gzip.open();
      response.body(Bytes.concat(gzip.next(whole), gzip.end()));
    } else if (response.body() instanceof Responses.Chunks chunks) {
      response.body(
          new Responses.Chunks(
              Flux.using(
                  Gzip::open,
                  gzip -> chunks.bytes().map(gzip::next).concatWith(Mono.fromSupplier(gzip::end)),
                  Gzip::release)));
    } else {
      return;
    }
    response.header(HttpHeaders.CONTENT_ENCODING, "gzip");
  }

  /** A gzip stream that hands back its output piece by piece. */
  private static final class Gzip extends GZIPOutputStream {
    private final ByteArrayOutputStream ready;

    private Gzip(ByteArrayOutputStream ready) throws IOException {
      super(ready, 1 << 14, true);
      this.ready = ready;
      def.setLevel(Deflater.BEST_SPEED);
    }

    static Gzip open() {
      try {
        return new Gzip(new ByteArrayOutputStream());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    byte[] next(byte[] piece) {
      try {
        write(piece);
        flush();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return take();
    }

    byte[] end() {
      try {
        close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return take();
    }

    void release() {
      def.end();
    }

    private byte[] take() {
      byte[] bytes = ready.toByteArray();
      ready.reset();
      return bytes;
    }
  }
}
