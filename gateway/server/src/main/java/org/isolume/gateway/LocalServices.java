package org.isolume.gateway;

import io.grpc.Channel;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.util.MutableHandlerRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.isolume.rpc.Callers;
import org.isolume.rpc.RequestIds;

/** Services inside this process, called over gRPC's in-process transport like any others. */
public final class LocalServices implements AutoCloseable {
  private final MutableHandlerRegistry registry = new MutableHandlerRegistry();
  private final Set<String> names = ConcurrentHashMap.newKeySet();
  private final Server server;
  private final ManagedChannel channel;

  public LocalServices() {
    String name = InProcessServerBuilder.generateName();
    try {
      server =
          InProcessServerBuilder.forName(name)
              .fallbackHandlerRegistry(registry)
              .intercept(Callers.receiving())
              .intercept(RequestIds.receiving())
              .build()
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    channel =
        InProcessChannelBuilder.forName(name)
            .intercept(Callers.sending(), RequestIds.sending())
            .build();
  }

  public void add(List<ServerServiceDefinition> services) {
    for (ServerServiceDefinition service : services) {
      registry.addService(service);
      names.add(service.getServiceDescriptor().getName());
    }
  }

  public boolean offers(String serviceName) {
    return names.contains(serviceName);
  }

  public Channel channel() {
    return channel;
  }

  @Override
  public void close() {
    channel.shutdownNow();
    server.shutdownNow();
  }
}
