package org.isolume.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.Map;
import org.isolume.v1.OutputFile;
import org.jspecify.annotations.Nullable;

/**
 * An answer. The gateway adds the security headers that it lacks, among them {@code Cache-Control:
 * no-store} and a content security policy that allows no inline script and nothing from outside.
 *
 * @param writer if not null, writes the body in place of {@code content}
 */
public record Response(
    int status, Map<String, String> headers, ByteString content, @Nullable Writer writer) {
  /** Writes a body bit by bit, on a worker thread and for the request's caller. */
  @FunctionalInterface
  public interface Writer {
    /**
     * A write blocks while the client lags, and {@code flush} sends what was written. When the
     * client goes, writes throw and the calls made from here are cancelled.
     */
    void writeTo(OutputStream out) throws IOException, InterruptedException;
  }

  public Response {
    headers = Map.copyOf(headers);
    if (headers.values().stream().anyMatch(value -> value.chars().anyMatch(c -> c < 32))) {
      throw new IllegalArgumentException("A header holds a control character.");
    }
  }

  public static Response empty(int status) {
    return new Response(status, Map.of(), ByteString.EMPTY, null);
  }

  public static Response bytes(String mediaType, ByteString content) {
    return new Response(200, Map.of("Content-Type", mediaType), content, null);
  }

  /** Sent as UTF-8. */
  public static Response text(String mediaType, String text) {
    return bytes(mediaType + "; charset=utf-8", ByteString.copyFromUtf8(text));
  }

  /** A file to save. */
  public static Response download(OutputFile file) {
    return bytes(file.getMediaType(), file.getContent()).withFileName(file.getName());
  }

  /** A body of unknown length, such as {@code text/event-stream}. */
  public static Response stream(String mediaType, Writer writer) {
    return new Response(200, Map.of("Content-Type", mediaType), ByteString.EMPTY, writer);
  }

  /** 303, to a path on this server. Anything else, which a user may have given, leads to "/". */
  public static Response redirect(String path) {
    boolean local = path.matches("/(?![/\\\\])[!-~]*");
    return empty(303).withHeader("Location", local ? path : "/");
  }

  public Response withStatus(int code) {
    return new Response(code, headers, content, writer);
  }

  public Response withHeader(String name, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(name, value);
    return new Response(status, more, content, writer);
  }

  /** Has a browser save the body under this name. */
  public Response withFileName(String name) {
    return withHeader(
        "Content-Disposition",
        "attachment; filename=\""
            + name.replaceAll("[^\\w.-]", "_")
            + "\"; filename*=UTF-8''"
            + URLEncoder.encode(name, UTF_8).replace("+", "%20").replace("*", "%2A"));
  }

  /** Tags the content with its hash. A client that already has it is answered with 304. */
  public Response withEtag() {
    return withHeader("ETag", "\"" + Hashing.sha256().hashBytes(content.toByteArray()) + "\"")
        .withHeader("Cache-Control", "private, no-cache");
  }
}
