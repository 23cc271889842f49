package org.isolume.rpc;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.MethodDescriptor;
import java.util.function.Function;

/** Sends each call down the channel that leads to its service. */
public final class RoutingChannel extends Channel {
  private final Function<String, Channel> byServiceName;

  public RoutingChannel(Function<String, Channel> byServiceName) {
    this.byServiceName = byServiceName;
  }

  @Override
  public <Q, R> ClientCall<Q, R> newCall(MethodDescriptor<Q, R> method, CallOptions options) {
    return byServiceName.apply(String.valueOf(method.getServiceName())).newCall(method, options);
  }

  @Override
  public String authority() {
    return "isolume";
  }
}
