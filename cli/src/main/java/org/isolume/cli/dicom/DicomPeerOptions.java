package org.isolume.cli.dicom;

import java.io.IOException;
import java.util.List;
import org.isolume.gateway.dicomio.DimseClient;
import org.isolume.gateway.dicomio.DimseClient.Offer;
import org.isolume.gateway.dicomio.DimseException;
import org.isolume.gateway.dicomio.DimsePeer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags for calling another DICOM node. */
final class DicomPeerOptions {
  @Option(
      names = "--ae-title",
      paramLabel = "AE",
      description = "Call as this. ISOLUME by default.")
  private String aeTitle = DicomOptions.AE_TITLE;

  @Option(names = "--dicom-tls", description = "Use TLS. --dicom-trust implies it.")
  private boolean tls;

  @Mixin private DicomTlsOptions tlsFiles = new DicomTlsOptions();

  /** An association on which the peer has accepted this SOP class. */
  DimseClient open(DimsePeer peer, String sopClass, String name) throws IOException {
    Offer offer = Offer.plain(sopClass);
    DimseClient client =
        new DimseClient(
            DimsePeer.checkAeTitle(aeTitle),
            peer,
            tls || tlsFiles.namesTrust() ? tlsFiles.load(null, null) : null,
            List.of(offer));
    if (!client.accepted(offer)) {
      client.close();
      throw new DimseException(peer + " does not offer the " + name + " SOP Class.");
    }
    return client;
  }
}
