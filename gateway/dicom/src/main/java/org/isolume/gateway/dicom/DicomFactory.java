package org.isolume.gateway.dicom;

import io.grpc.ServerServiceDefinition;
import io.micronaut.context.annotation.Context;
import io.micronaut.context.annotation.Factory;
import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import org.isolume.gateway.api.GuardedChannel;
import org.isolume.gateway.config.GatewaySettings;
import org.isolume.gateway.dicom.config.DicomSettings;
import org.isolume.gateway.dicom.relay.RelayAudit;
import org.isolume.gateway.dicom.relay.WebRelay;

/** The DICOM module's beans, for a gateway that was given {@link DicomSettings}. */
@Factory
@Requires(beans = DicomSettings.class)
final class DicomFactory {
  @Singleton
  DicomGateway gateway(DicomSettings settings, GuardedChannel channel, GatewaySettings gateway) {
    return new DicomGateway(settings, channel, gateway.data());
  }

  @Context
  WebRelay webRelay(DicomSettings settings) {
    return new WebRelay(settings);
  }

  @Singleton
  RelayAudit relayAudit(GuardedChannel channel) {
    return new RelayAudit(channel);
  }

  @Singleton
  ServerServiceDefinition queueService(DicomGateway gateway) {
    return gateway.queueService();
  }
}
