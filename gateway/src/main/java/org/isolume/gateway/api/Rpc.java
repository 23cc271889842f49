package org.isolume.gateway.api;

import com.google.protobuf.Message;
import io.grpc.MethodDescriptor;
import org.isolume.gateway.access.Permit;
import org.jspecify.annotations.Nullable;

/** An RPC, who may call it, and where REST offers it. */
public record Rpc(
    MethodDescriptor<? extends Message, ? extends Message> method,
    Permit permit,
    @Nullable Rest rest) {
  /**
   * A route that calls the RPC with protobuf JSON.
   *
   * @param path under {@code /api/v1}. Each {@code {field_name}} in it, and each query parameter,
   *     sets that field of the request; {@code a.b} reaches into a message
   */
  public record Rest(String verb, String path, String summary) {}

  static Rpc rpc(MethodDescriptor<? extends Message, ? extends Message> method, Permit permit) {
    return new Rpc(method, permit, null);
  }

  Rpc get(String path, String summary) {
    return new Rpc(method, permit, new Rest("GET", path, summary));
  }

  Rpc post(String path, String summary) {
    return new Rpc(method, permit, new Rest("POST", path, summary));
  }

  Rpc put(String path, String summary) {
    return new Rpc(method, permit, new Rest("PUT", path, summary));
  }

  Rpc patch(String path, String summary) {
    return new Rpc(method, permit, new Rest("PATCH", path, summary));
  }

  Rpc delete(String path, String summary) {
    return new Rpc(method, permit, new Rest("DELETE", path, summary));
  }
}
