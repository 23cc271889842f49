package org.isolume.gateway.rendering;

import io.grpc.ServerServiceDefinition;
import io.micronaut.context.annotation.Factory;
import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import org.isolume.gateway.api.GuardedChannel;

/** The gRPC services of the rendering module, for a gateway that was given its settings. */
@Factory
@Requires(beans = RenderingSettings.class)
final class RenderingFactory {
  @Singleton
  ServerServiceDefinition rendering(GuardedChannel channel, RenderingSettings settings) {
    return new RenderingService(channel, settings.pacs()).bindService();
  }

  @Singleton
  ServerServiceDefinition patterns() {
    return new PatternService().bindService();
  }
}
