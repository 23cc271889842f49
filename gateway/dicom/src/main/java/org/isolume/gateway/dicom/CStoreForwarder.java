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
import org.isolume.rpc.internal.ConnectionProblems;
import org.jspecify.annotations.Nullable;

/** A forwarder that uses C-STORE, on one association for as long as instances keep coming. */
final class CStoreForwarder implements Forwarder {
  private final String callingAeTitle;
  private final DimsePeer peer;
  private final @Nullable DimseTls tls;
  private final boolean asCaller;
  private final Set<Offer> offers = new LinkedHashSet<>();
  private volatile @Nullable DimseClient client;
  private String clientsTitle = "";

  /**
   * @param asCaller whether to call with the AE title of each instance's sender, where it had one
   */
  CStoreForwarder(String callingAeTitle, DimsePeer peer, @Nullable DimseTls tls, boolean asCaller) {
    this.asCaller = asCaller;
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
      DimseClient open =
          asCaller && !header.sender().isEmpty()
              ? associateAs(header.sender(), choices)
              : associate(callingAeTitle, choices);
      if (!open.accepted(Offer.of(header))) {
        String refusal =
            Text.format(
                "%s does not take SOP class %s in transfer syntax %s",
                peer, header.sopClass(), header.transferSyntax());
        Optional<Offer> other = choices.stream().filter(open::accepted).findFirst();
        if (other.isEmpty()) {
          throw new Refused(
              refusal + (choices.size() > 1 ? ", nor converted." : "."),
              "",
              Refused.Kind.PERMANENT);
        }
        throw new OtherSyntax(refusal + ".", other.get().transferSyntaxes().get(0));
      }
      DimseStatus status = open.store(header, in);
      if (!status.done() && status.code() != DimseStatus.DUPLICATE_INSTANCE) {
        throw new Refused(
            Text.format("%s answered with status %04X", peer, status.code()),
            status.comment(),
            kindOf(status));
      }
    }
  }

  static Refused.Kind kindOf(DimseStatus failure) {
    if (failure.isPassing()) {
      return Refused.Kind.PASSING;
    }
    return failure.isPermanent() ? Refused.Kind.PERMANENT : Refused.Kind.UNKNOWN;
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

  /** A peer that rejects one sender's title, and takes the gateway's, holds up no other sender. */
  private DimseClient associateAs(String sender, List<Offer> choices) throws IOException {
    try {
      return associate(sender, choices);
    } catch (Unreachable e) {
      associate(callingAeTitle, choices);
      throw new Refused(
          Text.format("%s does not take the caller %s. %s", peer, sender, e.withTheirWords()),
          "",
          Refused.Kind.UNKNOWN);
    }
  }

  private DimseClient associate(String title, List<Offer> choices) throws Unreachable {
    DimseClient open = client;
    if (open != null
        && open.isOpen()
        && title.equals(clientsTitle)
        && offers.containsAll(choices)) {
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
      open = new DimseClient(title, peer, tls, offers);
    } catch (IOException e) {
      throw new Unreachable(
          e.getMessage() + ConnectionProblems.certificate(e).map(why -> ". " + why).orElse(""));
    }
    clientsTitle = title;
    client = open;
    return open;
  }
}
