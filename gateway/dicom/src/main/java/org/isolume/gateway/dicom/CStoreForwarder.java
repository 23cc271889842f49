package org.isolume.gateway.dicom;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Set;
import org.isolume.core.Text;
import org.isolume.gateway.dicom.queue.Forwarder;
import org.isolume.gateway.dicomio.DimseClient;
import org.isolume.gateway.dicomio.DimseClient.Offer;
import org.isolume.gateway.dicomio.DimsePeer;
import org.isolume.gateway.dicomio.DimseStatus;
import org.isolume.gateway.dicomio.DimseTls;
import org.isolume.gateway.dicomio.InstanceHeader;
import org.isolume.gateway.dicomio.SopClasses;
import org.jspecify.annotations.Nullable;

/** A forwarder that uses C-STORE, on one association for as long as instances keep coming. */
final class CStoreForwarder implements Forwarder {
  private final String callingAeTitle;
  private final DimsePeer peer;
  private final @Nullable DimseTls tls;
  private final Set<Offer> offers = new LinkedHashSet<>();
  private volatile @Nullable DimseClient client;

  CStoreForwarder(String callingAeTitle, DimsePeer peer, @Nullable DimseTls tls) {
    this.callingAeTitle = callingAeTitle;
    this.peer = peer;
    this.tls = tls;
  }

  @Override
  public String address() {
    return peer.toString();
  }

  @Override
  public void deliver(Path file) throws IOException {
    try (var in = new BufferedInputStream(Files.newInputStream(file))) {
      InstanceHeader header = InstanceHeader.read(in);
      Offer offer = Offer.of(header);
      DimseClient open = associate(offer);
      if (!open.accepted(offer)) {
        throw new IOException(
            Text.format(
                "%s does not take SOP class %s in transfer syntax %s.",
                peer, header.sopClass(), header.transferSyntax()));
      }
      DimseStatus status = open.store(header, in);
      if (!status.done()) {
        throw new Refused(
            Text.format("%s answered with status %04X", peer, status.code()), status.comment());
      }
    }
  }

  @Override
  public void onIdle() {
    DimseClient open = client;
    if (open != null) {
      open.close();
      client = null;
    }
  }

  @Override
  public void abort() {
    DimseClient open = client;
    if (open != null) {
      open.abort();
    }
  }

  private DimseClient associate(Offer offer) throws Unreachable {
    DimseClient open = client;
    if (open != null && open.isOpen() && offers.contains(offer)) {
      return open;
    }
    onIdle();
    if (offers.size() == DimseClient.MAX_OFFERS) {
      offers.clear();
    }
    // A peer may reject an association in which it can accept nothing, which would look like an
    // outage and hold up the whole queue.
    offers.add(Offer.plain(SopClasses.VERIFICATION));
    offers.add(offer);
    try {
      open = new DimseClient(callingAeTitle, peer, tls, offers);
    } catch (IOException e) {
      throw new Unreachable(String.valueOf(e.getMessage()));
    }
    client = open;
    return open;
  }
}
