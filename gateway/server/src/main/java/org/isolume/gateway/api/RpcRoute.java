package org.isolume.gateway.api;

import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** An RPC at one of its REST routes. */
public record RpcRoute(Rpc rpc, Rpc.Rest rest) {
  public static final String ROOT = "/api/v1";

  private static final Map<String, RpcRoute> BY_NAME =
      Rpcs.ALL.stream()
          .flatMap(rpc -> rpc.routes().stream().map(rest -> new RpcRoute(rpc, rest)))
          .collect(
              Collectors.toUnmodifiableMap(
                  route -> route.rest.verb() + " " + ROOT + route.rest.path(), route -> route));

  public static Collection<RpcRoute> all() {
    return BY_NAME.values();
  }

  /** Finds a route by its method and path, such as {@code GET /api/v1/displays}. */
  public static Optional<RpcRoute> find(String name) {
    return Optional.ofNullable(BY_NAME.get(name));
  }
}
