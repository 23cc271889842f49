package org.isolume.cli.common;

import io.grpc.Channel;
import io.grpc.ManagedChannel;
import io.grpc.ProxyDetector;
import io.grpc.ServerServiceDefinition;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.isolume.cli.help.FlagGroup;
import org.isolume.core.BadInputException;
import org.isolume.rpc.Channels;
import org.isolume.rpc.internal.ForwardProxy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that send a command to a server. */
@FlagGroup(FlagGroup.SERVER)
public final class ServerOptions {
  @Option(
      names = "--server",
      paramLabel = "HOST:PORT",
      description = "Send the work to this gateway or service instead of doing it here.")
  private @Nullable String server;

  @Option(
      names = "--ca",
      paramLabel = "PEM",
      description = "The certificate authority to trust for --server.")
  private @Nullable Path caCertificate;

  @Option(
      names = "--token",
      paramLabel = "TOKEN",
      description = "The token for --server. ISOLUME_TOKEN keeps it off the command line.")
  private @Nullable String token = System.getenv("ISOLUME_TOKEN");

  /** Connects to {@code --server}, or without it to the stateless services in this process. */
  public Connection connect() {
    if (server == null) {
      return Connection.inProcess();
    }
    return connect(server, token == null ? LocalAccess.tokenFor(server).orElse(null) : token, null);
  }

  /** The same, with one of the gateway's own services among those in this process. */
  public Connection connect(Function<Channel, ServerServiceDefinition> local) {
    return namesServer() ? connect() : Connection.inProcess(local.andThen(List::of));
  }

  Optional<String> address() {
    return Optional.ofNullable(server);
  }

  public boolean namesServer() {
    return server != null;
  }

  /** Connects to the server that runs on this computer, and so through no proxy. */
  Connection connect(LocalAccess local) {
    return connect(local.address(), local.token(), ForwardProxy.NONE);
  }

  private Connection connect(
      String address, @Nullable String credential, @Nullable ProxyDetector proxy) {
    try {
      ManagedChannel channel = Channels.openThroughProxy(address, caCertificate, credential, proxy);
      return new Connection(channel, channel::shutdownNow);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }
}
