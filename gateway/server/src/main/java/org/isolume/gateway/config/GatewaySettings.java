package org.isolume.gateway.config;

import java.nio.file.Path;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.internal.PublicAddress;
import org.isolume.gateway.access.AccessSettings;

/** How a gateway runs. Port zero takes a free one. */
public record GatewaySettings(
    Binding binding,
    int grpcPort,
    int httpPort,
    Path data,
    AccessSettings access,
    PublicAddress publicAddress) {
  public GatewaySettings {
    for (int port : List.of(grpcPort, httpPort)) {
      if (port < 0 || port > 65_535) {
        throw new BadInputException("There is no port " + port + ".");
      }
    }
  }
}
