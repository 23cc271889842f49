package org.isolume.testing;

import io.grpc.BindableService;
import io.grpc.Channel;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.util.MutableHandlerRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * Services on gRPC's in-process transport. One that needs the channel can be added afterwards. The
 * threads are daemons, so an instance in a static field need not be closed.
 */
public final class InProcessServices implements AutoCloseable {
  private final MutableHandlerRegistry registry = new MutableHandlerRegistry();
  private final Server server;
  private final ManagedChannel channel;

  public InProcessServices(BindableService... services) {
    for (BindableService service : services) {
      registry.addService(service);
    }
    String name = InProcessServerBuilder.generateName();
    try {
      server =
          InProcessServerBuilder.forName(name).fallbackHandlerRegistry(registry).build().start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    channel = InProcessChannelBuilder.forName(name).build();
  }

  public void add(ServerServiceDefinition service) {
    registry.addService(service);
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
