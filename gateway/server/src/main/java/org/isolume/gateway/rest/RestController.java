package org.isolume.gateway.rest;

import com.google.common.base.Suppliers;
import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import io.grpc.CallOptions;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCalls;
import io.micronaut.context.annotation.Executable;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.security.annotation.Secured;
import io.micronaut.web.router.Router;
import jakarta.annotation.Nullable;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Supplier;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.api.GuardedChannel;
import org.isolume.gateway.api.Rpc;
import org.isolume.gateway.api.RpcRoute;
import org.isolume.gateway.api.Rpcs;
import org.isolume.gateway.http.ApiSummary;
import org.isolume.gateway.http.BodyLimit;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.OpenToSites;
import org.isolume.gateway.http.Requests;
import org.isolume.gateway.http.Responses;
import org.isolume.gateway.http.RouteDescription;

/** Transcodes the REST routes of {@link Rpcs} to gRPC calls, and serves their OpenAPI document. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
final class RestController {
  private final GuardedChannel services;
  private final Supplier<String> document;

  RestController(GuardedChannel services, Router router) {
    this.services = services;
    document = Suppliers.memoize(() -> OpenApi.document(RouteDescription.all(router)));
  }

  @Get(RpcRoute.ROOT + "/openapi.json")
  @Secured(RoleNames.ANYONE)
  @ApiSummary(
      value = "Gives this document.",
      description = "It is made from the running server's routes and contracts.")
  HttpResponse<?> openApi() {
    return Responses.withEtag(Responses.text(RestReplies.JSON, document.get()));
  }

  /** {@link RestRoutes} leads here. */
  @Executable
  @OpenToSites
  @BodyLimit(64 << 20)
  HttpResponse<?> call(HttpRequest<?> request, @Body @Nullable InputStream body)
      throws IOException {
    RpcRoute route = RestRoutes.find(request).orElseThrow();
    ByteString content;
    try (body) {
      content = body == null ? ByteString.EMPTY : ByteString.readFrom(body);
    }
    Rpc rpc = route.rpc();
    Message message = RestRequests.read(request, content, rpc, route.rest());
    try {
      return send(rpc, rpc.method(), message, request);
    } catch (StatusRuntimeException e) {
      if (e.getStatus().getCode() == Status.Code.ABORTED
          && ConditionalEdits.isConditional(request)) {
        throw new HttpProblem(412, String.valueOf(e.getStatus().getDescription()));
      }
      throw e;
    }
  }

  private <Q extends Message, R extends Message> HttpResponse<?> send(
      Rpc rpc, MethodDescriptor<Q, R> method, Message message, HttpRequest<?> request)
      throws IOException {
    @SuppressWarnings("unchecked") // It was built from this method's own prototype.
    Q typed = (Q) message;
    if (GuardedChannel.takesLong(method)) {
      Requests.keepOpen(request);
    }
    return method.getType() == MethodDescriptor.MethodType.UNARY
        ? RestReplies.one(
            request, ClientCalls.blockingUnaryCall(services, method, CallOptions.DEFAULT, typed))
        : RestReplies.many(
            rpc,
            ClientCalls.blockingServerStreamingCall(services, method, CallOptions.DEFAULT, typed));
  }
}
