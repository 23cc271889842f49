package org.isolume.gateway.dicom;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.gateway.dicom.queue.Forwarder;
import org.isolume.gateway.dicomio.DicomFile;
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
      List<Offer> choices = choices(header);
      DimseClient open = associate(choices);
      if (!open.accepted(Offer.of(header))) {
        String refusal =
            Text.format(
                "%s does not take SOP class %s in transfer syntax %s",
                peer, header.sopClass(), header.transferSyntax());
        Optional<Offer> other = choices.stream().filter(open::accepted).findFirst();
        if (other.isEmpty()) {
          throw new Refused(refusal + (choices.size() > 1 ? ", nor converted." : "."), "", true);
        }
        throw new OtherSyntax(refusal + ".", other.get().transferSyntaxes().get(0));
      }
      DimseStatus status = open.store(header, in);
      if (!status.done()) {
        throw new Refused(
            Text.format("%s answered with status %04X", peer, status.code()),
            status.comment(),
            status.isPermanent());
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

  /**
   * The instance's own transfer syntax, then what it can be converted to. Each has a presentation
   * context of its own, since within one the peer would choose, and might prefer a conversion.
   */
  private static List<Offer> choices(InstanceHeader header) {
    String own = header.transferSyntax();
    Stream<String> syntaxes =
        own.equals(DicomFile.IMPLICIT_LITTLE_ENDIAN) || !SopClasses.isReadable(own)
            ? Stream.of(own)
            : Stream.of(own, DicomFile.EXPLICIT_LITTLE_ENDIAN, DicomFile.IMPLICIT_LITTLE_ENDIAN);
    return syntaxes.distinct().map(syntax -> Offer.of(header.sopClass(), syntax)).toList();
  }

  private DimseClient associate(List<Offer> choices) throws Unreachable {
    DimseClient open = client;
    if (open != null && open.isOpen() && offers.containsAll(choices)) {
      return open;
    }
    onIdle();
    if (offers.size() + choices.size() > DimseClient.MAX_OFFERS) {
      offers.clear();
    }
    // A peer may reject an association in which it can accept nothing, which would look like an
    // outage and hold up the whole queue.
    offers.add(Offer.plain(SopClasses.VERIFICATION));
    offers.addAll(choices);
    try {
      open = new DimseClient(callingAeTitle, peer, tls, offers);
    } catch (IOException e) {
      throw new Unreachable(String.valueOf(e.getMessage()));
    }
    client = open;
    return open;
  }
}
