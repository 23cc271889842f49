package org.isolume.cli.serve;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.ManagedChannel;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.isolume.cli.common.StatelessService;
import org.isolume.cli.help.FlagGroup;
import org.isolume.core.BadInputException;
import org.isolume.gateway.LocalServices;
import org.isolume.rpc.Callers;
import org.isolume.rpc.Channels;
import org.isolume.rpc.RoutingChannel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that tell a server where the services that it calls are. */
@FlagGroup(FlagGroup.SERVER)
final class BackendOptions {
  private static final int SEARCH_SECONDS = 3;

  @Option(
      names = "--fleet-server",
      paramLabel = "HOST:PORT",
      description = "For 'serve gateway': the fleet service.")
  private @Nullable String fleet;

  @Option(
      names = "--compliance-server",
      paramLabel = "HOST:PORT",
      description = "The compliance service (default: inside this process).")
  private @Nullable String compliance;

  @Option(names = "--profile-server", paramLabel = "HOST:PORT", description = "Likewise.")
  private @Nullable String profile;

  @Option(names = "--clut-server", paramLabel = "HOST:PORT", description = "Likewise.")
  private @Nullable String clut;

  @Option(
      names = "--ca",
      paramLabel = "PEM",
      description = "The certificate authority to trust for those four.")
  private @Nullable Path caCertificate;

  boolean namesFleet() {
    return fleet != null;
  }

  /**
   * Reaches every service. The stateless ones that are not elsewhere are added to the local ones.
   */
  Channel connect(LocalServices local, @Nullable String token, Closers closers) {
    Map<StatelessService, Channel> stateless = new EnumMap<>(StatelessService.class);
    for (StatelessService service : StatelessService.values()) {
      String target =
          switch (service) {
            case COMPLIANCE -> compliance;
            case PROFILE -> profile;
            case CLUT -> clut;
          };
      if (target == null) {
        local.add(service.create());
      }
      stateless.put(service, target == null ? local.channel() : open(target, token, closers));
    }
    Channel central = fleet == null ? local.channel() : open(fleet, token, closers);
    return new RoutingChannel(
        contract ->
            stateless.entrySet().stream()
                .filter(entry -> entry.getKey().implementsContract(contract))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(central));
  }

  private Channel open(String target, @Nullable String token, Closers closers) {
    try {
      ManagedChannel channel = Channels.open(target, caCertificate, token);
      closers.add(channel::shutdownNow);
      // gRPC alone would wait minutes for a peer that was long away, and never look for new ones.
      ScheduledExecutorService timer =
          Executors.newSingleThreadScheduledExecutor(
              new ThreadFactoryBuilder().setDaemon(true).setNameFormat("peer-search-%d").build());
      var unused =
          timer.scheduleWithFixedDelay(
              channel::resetConnectBackoff, SEARCH_SECONDS, SEARCH_SECONDS, TimeUnit.SECONDS);
      closers.add(timer::shutdownNow);
      return ClientInterceptors.intercept(channel, Callers.sending());
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }
}
