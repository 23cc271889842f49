package org.isolume.gateway.http;

import java.io.IOException;
import org.isolume.gateway.access.RequiredRole;

/**
 * One thing that can be asked for over HTTP. The gateway checks the caller, the role, the limits
 * and, for a browser's session, the CSRF token before the handler runs.
 *
 * @param path such as {@code /displays/{id}}; a last {@code {name*}} takes the rest of the path
 * @param summary one sentence for the OpenAPI document; empty leaves the route out of it
 */
public record Route(
    String method,
    String path,
    RequiredRole permit,
    Handler handler,
    long maxBodyBytes,
    String summary) {
  private static final long DEFAULT_BODY_BYTES = 1 << 20;

  /** Answers on a worker thread, so it may block. What it throws goes to {@link HttpProblem#of}. */
  @FunctionalInterface
  public interface Handler {
    Response handle(Request request) throws IOException, InterruptedException;
  }

  public static Route of(String method, String path, RequiredRole permit, Handler handler) {
    return new Route(method, path, permit, handler, DEFAULT_BODY_BYTES, "");
  }

  /** Answers HEAD too. It must change nothing. */
  public static Route get(String path, RequiredRole permit, Handler handler) {
    return of("GET", path, permit, handler);
  }

  public static Route post(String path, RequiredRole permit, Handler handler) {
    return of("POST", path, permit, handler);
  }

  /** In place of 1 MiB. A handler that allows more than 256 MiB must stream its body. */
  public Route withBodyLimit(long bytes) {
    return new Route(method, path, permit, handler, bytes, summary);
  }

  public Route withSummary(String sentence) {
    return new Route(method, path, permit, handler, maxBodyBytes, sentence);
  }
}
