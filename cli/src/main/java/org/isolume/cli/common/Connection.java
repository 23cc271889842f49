package org.isolume.cli.common;

import io.grpc.Channel;
import io.grpc.HandlerRegistry;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A channel to the services, on a server or inside this process. */
public final class Connection implements AutoCloseable {
  private static final AtomicInteger COUNT = new AtomicInteger();

  private final Channel channel;
  private final Runnable stop;

  Connection(Channel channel, Runnable stop) {
    this.channel = channel;
    this.stop = stop;
  }

  /** The stateless services, each made when it is first called. */
  public static Connection inProcess() {
    return inProcess(channel -> List.of());
  }

  /** The stateless services and further ones, whose factory is given the channel. */
  static Connection inProcess(Function<Channel, List<ServerServiceDefinition>> more) {
    String name = "isolume-" + COUNT.incrementAndGet();
    InProcessServerBuilder builder =
        InProcessServerBuilder.forName(name).fallbackHandlerRegistry(new OnDemand());
    ManagedChannel channel = InProcessChannelBuilder.forName(name).build();
    builder.addServices(more.apply(channel));
    try {
      Server server = builder.build().start();

      return new Connection(
          channel,
          () -> {
            channel.shutdownNow();
            server.shutdownNow();
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Channel channel() {
    return channel;
  }

  @Override
  public void close() {
    stop.run();
  }

  /** A registry that creates services lazily, so that a command loads only those that it calls. */
  private static final class OnDemand extends HandlerRegistry {
    private final Map<StatelessService, List<ServerServiceDefinition>> made =
        new ConcurrentHashMap<>();

    @Override
    public @Nullable ServerMethodDefinition<?, ?> lookupMethod(
        String method, @Nullable String authority) {
      String contract = String.valueOf(MethodDescriptor.extractFullServiceName(method));
      return Arrays.stream(StatelessService.values())
          .filter(service -> service.implementsContract(contract))
          .flatMap(service -> made.computeIfAbsent(service, StatelessService::create).stream())
          .flatMap(definition -> definition.getMethods().stream())
          .filter(each -> each.getMethodDescriptor().getFullMethodName().equals(method))
          .findFirst()
          .orElse(null);
    }
  }
}
