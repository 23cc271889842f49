package org.isolume.gateway.dicomio;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.aoju.bus.image.Dimse;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.data.VR;
import org.aoju.bus.image.galaxy.io.ImageInputStream;
import org.aoju.bus.image.metric.Association;
import org.aoju.bus.image.metric.AssociationListener;
import org.aoju.bus.image.metric.Commands;
import org.aoju.bus.image.metric.internal.pdu.Presentation;
import org.isolume.core.BadInputException;
import org.isolume.gateway.dicomio.DimseServices.QueryRoute;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One C-FIND or C-MOVE that is passed on to a peer, over an association of its own.
 *
 * <p>The caller's association reads the request and stays free to read a C-CANCEL. A pool thread
 * waits for the peer, whose responses are written to the caller as they arrive, so a slow caller
 * slows the peer and nothing piles up. The toolkit's BasicQuery and BasicRetrieve are not used: one
 * drops attributes from answers, and the other would send the instances itself.
 */
final class RelayedQuery {
  private static final Logger LOG = LoggerFactory.getLogger(RelayedQuery.class);
  private static final int MAX_IDENTIFIER_BYTES = 1 << 20;
  private static final ReadLimits IDENTIFIER =
      new ReadLimits(4 * MAX_IDENTIFIER_BYTES, 8, ReadLimits.Bulk.KEEP);

  private final Association caller;
  private final GuardedSocket socket;
  private final Presentation context;
  private final String sopClass;
  private final Attributes request;
  private final boolean move;
  private volatile @Nullable DimseClient peer;

  RelayedQuery(Association caller, Presentation context, String sopClass, Attributes request) {
    this.caller = caller;
    this.context = context;
    this.sopClass = sopClass;
    this.request = request;
    socket = (GuardedSocket) caller.getSocket();
    move = SopClasses.isMove(sopClass);
  }

  /** Returns at once, having refused the request or handed it to another thread. */
  void start(DimseServices services, @Nullable InputStream data) throws IOException {
    byte[] bytes = data == null ? new byte[0] : data.readNBytes(MAX_IDENTIFIER_BYTES + 1);
    DataSet identifier;
    Attributes keys;
    String syntax = context.getTransferSyntax();
    try (var in = new ImageInputStream(new ByteArrayInputStream(bytes), syntax)) {
      if (bytes.length == 0 || bytes.length > MAX_IDENTIFIER_BYTES) {
        throw new BadInputException("No identifier of a sound size");
      }
      // Our parser has limits, and the toolkit's has none.
      identifier = DicomFile.readDataSet(new ByteArrayInputStream(bytes), syntax, IDENTIFIER);
      keys = in.readDataset(-1, -1);
    } catch (BadInputException | IOException e) {
      write(
          failure(
              DimseStatus.CANNOT_UNDERSTAND, "The identifier is missing, malformed or over 1 MiB."),
          null);
      return;
    }
    Optional<String> destination =
        move ? Optional.of(request.getString(Tag.MoveDestination, "")) : Optional.empty();
    QueryRoute route =
        services.route(
            new DimseServices.Query(DimseNegotiation.call(caller), identifier, destination));
    if (route instanceof QueryRoute.Refusal refusal) {
      write(failure(refusal.status().code(), refusal.status().comment()), null);
    } else if (!socket.beginAnswer()) {
      write(unable("Wait for the last request to end."), null);
    } else {
      CompletableFuture<Boolean> cancelled = new CompletableFuture<>();
      caller.addCancelRQHandler(messageId(), unused -> cancelled.complete(true));
      caller.getDevice().execute(() -> relay((QueryRoute.To) route, keys, destination, cancelled));
    }
  }

  private void relay(
      QueryRoute.To route,
      Attributes keys,
      Optional<String> destination,
      CompletableFuture<Boolean> cancelled) {
    AssociationListener hungUp = unused -> Optional.ofNullable(peer).ifPresent(DimseClient::abort);
    caller.addAssociationListener(hungUp);
    List<String> syntaxes =
        Stream.of(context.getTransferSyntax(), DicomFile.IMPLICIT_LITTLE_ENDIAN)
            .distinct()
            .toList();
    var offer = new DimseClient.Offer(sopClass, syntaxes);
    DimseClient.Response last;
    try (var client =
        new DimseClient(route.callingAeTitle(), route.peer(), route.tls(), List.of(offer))) {
      peer = client;
      last =
          client.accepted(offer)
              ? client.query(
                  sopClass,
                  request.getInt(Tag.Priority, 0),
                  keys,
                  destination,
                  this::write,
                  cancelled)
              : new DimseClient.Response(
                  failure(
                      DimseStatus.CLASS_NOT_SUPPORTED, "The PACS does not take this SOP class."),
                  null);
    } catch (IOException | RuntimeException e) {
      LOG.warn("A query was not relayed. {}", e.getMessage());
      last = new DimseClient.Response(unable("The PACS cannot be reached, or broke off."), null);
    }
    caller.removeAssociationListener(hungUp);
    caller.removeCancelRQHandler(messageId());
    socket.endAnswer();
    write(last.command(), last.body());
  }

  /** A caller that does not read is cut off, which also ends the association with the peer. */
  private void write(Attributes response, @Nullable Attributes body) {
    response.setInt(Tag.MessageIDBeingRespondedTo, VR.US, messageId());
    Future<?> timer =
        DimseNode.TIMER.schedule(
            () -> DimseNode.drop(socket), DimseNode.SILENCE.toSeconds(), TimeUnit.SECONDS);
    try {
      caller.writeDimseRSP(context, response, body);
    } catch (IOException e) {
      Optional.ofNullable(peer).ifPresent(DimseClient::abort);
    } finally {
      timer.cancel(false);
    }
  }

  private Attributes unable(String comment) {
    return failure(move ? DimseStatus.CANNOT_MOVE : DimseStatus.OUT_OF_RESOURCES, comment);
  }

  private Attributes failure(int code, String comment) {
    Attributes response = Commands.mkRSP(request, 0, move ? Dimse.C_MOVE_RQ : Dimse.C_FIND_RQ);
    DimseRequests.set(response, new DimseStatus(code, comment));
    return response;
  }

  private int messageId() {
    return request.getInt(Tag.MessageID, 0);
  }
}
