package org.isolume.cli.common;

import io.grpc.Channel;
import java.util.Optional;
import org.isolume.gateway.LocalServices;
import org.isolume.services.fleet.FleetApplication;
import org.isolume.services.fleet.FleetSettings;
import picocli.CommandLine.Mixin;

/** The flags that say how a command connects to central QA. */
public final class CentralOptions {
  @Mixin private final ServerOptions server = new ServerOptions();
  @Mixin private final DataOptions data = new DataOptions();

  /**
   * Connects to {@code --server}, else to the server that runs on the data folder, else to the
   * database.
   */
  public Connection connect() {
    if (server.namesServer()) {
      return server.connect();
    }
    return running().map(server::connect).orElseGet(this::openDatabase);
  }

  /** The address that {@link #connect} dials; empty if it opens the database itself. */
  public Optional<String> address() {
    return server.address().or(() -> running().map(LocalAccess::address));
  }

  private Optional<LocalAccess> running() {
    return data.isEmbedded() ? LocalAccess.in(data.folder()) : Optional.empty();
  }

  private Connection openDatabase() {
    FleetSettings settings = new FleetSettings(data.database(), null);
    LocalServices local = new LocalServices();
    Channel channel = local.channel();
    FleetApplication fleet;
    try {
      fleet = FleetApplication.open(settings, channel, channel);
    } catch (RuntimeException e) {
      local.close();
      throw e;
    }
    local.add(fleet.services());
    local.add(StatelessService.COMPLIANCE.create());
    local.add(StatelessService.PROFILE.create());
    return new Connection(
        channel,
        () -> {
          fleet.close();
          local.close();
        });
  }
}
