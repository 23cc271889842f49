package org.isolume.gateway.rendering;

import io.micronaut.context.annotation.Factory;
import org.isolume.gateway.api.GuardedChannel;
import io.micronaut.context.annotation.Requires;
import io.grpc.ServerServiceDefinition;
import jakarta.inject.Singleton;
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
