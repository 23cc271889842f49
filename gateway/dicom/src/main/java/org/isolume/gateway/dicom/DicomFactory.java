package org.isolume.gateway.dicom;

import io.grpc.ServerServiceDefinition;
import io.micronaut.context.annotation.Factory;
import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import org.isolume.gateway.GatewaySettings;
import org.isolume.gateway.api.GuardedChannel;

/** The DICOM module's beans, for a gateway that was given {@link DicomSettings}. */
@Factory
@Requires(beans = DicomSettings.class)
final class DicomFactory {
  @Singleton
  DicomGateway gateway(DicomSettings settings, GuardedChannel channel, GatewaySettings gateway) {
    return new DicomGateway(settings, channel, gateway.data());
  }

  @Singleton
  ServerServiceDefinition queueService(DicomGateway gateway) {
    return gateway.queueService();
  }
}
