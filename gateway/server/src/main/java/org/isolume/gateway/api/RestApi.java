package org.isolume.gateway.api;

import com.google.common.base.Suppliers;
import com.google.protobuf.Message;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.MethodDescriptor;
import io.grpc.stub.ClientCalls;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.http.Request;
import org.isolume.gateway.http.Response;
import org.isolume.gateway.http.Route;

/** The routes under {@code /api/v1}, and {@code /health}. */
public final class RestApi {
  static final String ROOT = "/api/v1";

  private static final long MAX_BODY_BYTES = 64 << 20;

  private RestApi() {}

  /**
   * All of the gateway's routes.
   *
   * @param others the parts' routes, of which those with a summary go in the OpenAPI document
   */
  public static List<Route> routes(Channel services, List<Route> others, BooleanSupplier ready) {
    List<Route> plain = new ArrayList<>(others);
    plain.add(
        Route.get("/health", RequiredRole.ANYONE, request -> health(ready.getAsBoolean()))
            .withSummary("Says whether this server should be sent work."));
    Supplier<Response> document =
        Suppliers.memoize(
            () -> Response.text(RestReplies.JSON, OpenApi.document(plain)).withEtag());
    plain.add(
        Route.get(ROOT + "/openapi.json", RequiredRole.ANYONE, request -> document.get())
            .withSummary("Gives this document."));
    List<Route> all = new ArrayList<>(plain);
    for (Rpc rpc : Rpcs.ALL) {
      for (Rpc.Rest rest : rpc.routes()) {
        Route.Handler handler =
            request ->
                call(services, rpc, rpc.method(), RestRequests.read(request, rpc, rest), request);
        all.add(
            Route.of(rest.verb(), ROOT + rest.path(), rpc.permit(), handler)
                .withBodyLimit(MAX_BODY_BYTES));
      }
    }
    return List.copyOf(all);
  }

  private static <Q extends Message, R extends Message> Response call(
      Channel services, Rpc rpc, MethodDescriptor<Q, R> method, Message message, Request request)
      throws IOException {
    @SuppressWarnings("unchecked") // It was built from this method's own prototype.
    Q typed = (Q) message;
    return method.getType() == MethodDescriptor.MethodType.UNARY
        ? RestReplies.one(
            request, ClientCalls.blockingUnaryCall(services, method, CallOptions.DEFAULT, typed))
        : RestReplies.many(
            rpc,
            ClientCalls.blockingServerStreamingCall(services, method, CallOptions.DEFAULT, typed));
  }

  private static Response health(boolean up) {
    return Response.text(RestReplies.JSON, "{\"status\":\"" + (up ? "UP" : "DOWN") + "\"}\n")
        .withStatus(up ? 200 : 503);
  }
}
