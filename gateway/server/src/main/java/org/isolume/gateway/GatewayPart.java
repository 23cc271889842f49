package org.isolume.gateway;

import io.grpc.ServerServiceDefinition;
import java.util.List;
import java.util.Optional;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Request;
import org.isolume.gateway.http.Response;
import org.isolume.gateway.http.Route;

/** Something that lives in the gateway, such as the dashboard or the DICOM listener. */
public interface GatewayPart extends AutoCloseable {
  default List<Route> routes() {
    return List.of();
  }

  /** Each of their methods needs a line in {@link org.isolume.gateway.api.Rpcs}. */
  default List<ServerServiceDefinition> services() {
    return List.of();
  }

  /**
   * Opens listeners and starts threads. The context's channel works from here on.
   *
   * @return lines that tell the user where to find this part
   */
  default List<String> start() {
    return List.of();
  }

  /** What to show a browser in place of a problem's JSON; for status 401, the way to sign in. */
  default Optional<Response> problemPage(Request request, HttpProblem problem) {
    return Optional.empty();
  }

  /** Finishes the work in hand. The context's channel still works. */
  @Override
  default void close() {}
}
