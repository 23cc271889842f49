package org.isolume.gateway.dicomio;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.UnknownHostException;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.metric.Association;
import org.aoju.bus.image.metric.Connection;
import org.aoju.bus.image.metric.DimseRSPHandler;
import org.aoju.bus.image.metric.internal.pdu.AAssociateRQ;
import org.aoju.bus.image.metric.internal.pdu.Presentation;
import org.aoju.bus.image.metric.internal.pdu.RoleSelection;
import org.jspecify.annotations.Nullable;

/**
 * A DICOM association that this node opened, as an SCU.
 *
 * <p>One thread sends the requests, one at a time, and waits for each response. Any thread may call
 * {@link #abort}.
 */
public final class DimseClient implements AutoCloseable {
  /** The most presentation contexts that one association can propose. */
  public static final int MAX_OFFERS = 128;

  /** A slow archive is allowed this long for each byte that it has to store: 5 MB/s. */
  private static final long NANOS_PER_BYTE = 200;

  /** A peer need not report on a C-MOVE until it has sent everything. */
  private static final Duration MOVE_SILENCE = Duration.ofMinutes(28);

  private final Association association;
  private final Future<?> watchdog;
  private volatile long deadlineNanos = System.nanoTime() + DimseNode.SILENCE.toNanos();

  /** A SOP class with the transfer syntaxes that are proposed for it. */
  public record Offer(String sopClass, List<String> transferSyntaxes) {
    /** In either of the two encodings that need no conversion of pixels. */
    public static Offer plain(String sopClass) {
      return new Offer(
          sopClass, List.of(DicomFile.EXPLICIT_LITTLE_ENDIAN, DicomFile.IMPLICIT_LITTLE_ENDIAN));
    }

    /** In the instance's own encoding and no other. */
    public static Offer of(InstanceHeader header) {
      return of(header.sopClass(), header.transferSyntax());
    }

    public static Offer of(String sopClass, String transferSyntax) {
      return new Offer(sopClass, List.of(transferSyntax));
    }
  }

  /**
   * @param tls null for plain TCP
   */
  public DimseClient(
      String callingAeTitle, DimsePeer peer, @Nullable DimseTls tls, Collection<Offer> offers)
      throws IOException {
    this(callingAeTitle, peer, tls, offers, false);
  }

  /**
   * @param provider whether to ask for the role of the provider of storage commitment
   */
  private DimseClient(
      String callingAeTitle,
      DimsePeer peer,
      @Nullable DimseTls tls,
      Collection<Offer> offers,
      boolean provider)
      throws IOException {
    DimseNode node = new DimseNode(callingAeTitle, tls);
    Connection remote = new Connection(null, peer.host(), peer.port());
    if (tls != null) {
      DimseNode.secure(remote, tls);
    }
    AAssociateRQ request = new AAssociateRQ();
    request.setCallingAET(callingAeTitle);
    request.setCalledAET(peer.aeTitle());
    DimseNode.introduce(request);
    if (provider) {
      request.addRoleSelection(new RoleSelection(SopClasses.STORAGE_COMMITMENT, false, true));
    }
    for (Offer offer : offers) {
      request.addPresentationContext(
          new Presentation(
              2 * request.getNumberOfPresentationContexts() + 1,
              offer.sopClass(),
              offer.transferSyntaxes().toArray(String[]::new)));
    }
    try {
      association = node.entity.connect(node.connection, remote, request);
    } catch (InterruptedException e) {
      throw interrupted();
    } catch (IOException | GeneralSecurityException | RuntimeException e) {
      throw new DimseException("Cannot associate with " + peer + ": " + cause(e), e);
    }
    watchdog = DimseNode.TIMER.scheduleWithFixedDelay(this::watch, 5, 5, TimeUnit.SECONDS);
  }

  public boolean isOpen() {
    return association.isReadyForDataTransfer();
  }

  /** Whether the peer took one of the offer's transfer syntaxes. */
  public boolean accepted(Offer offer) {
    return offer.transferSyntaxes().stream()
        .anyMatch(association.getTransferSyntaxesFor(offer.sopClass())::contains);
  }

  /** C-STORE of a data set's bytes as they are. */
  public DimseStatus store(InstanceHeader header, InputStream dataSet) throws IOException {
    return DimseNode.status(
        exchange(
                handler ->
                    association.cstore(
                        header.sopClass(),
                        header.sopInstance(),
                        0,
                        (out, syntax) -> send(dataSet, out, syntax),
                        header.transferSyntax(),
                        handler))
            .command());
  }

  /** N-GET of the Display System instance, whole unless tags are given. */
  public DimseServices.Attributes displaySystem(int... tags) throws IOException {
    Response response =
        exchange(
            handler ->
                association.nget(
                    SopClasses.DISPLAY_SYSTEM,
                    SopClasses.DISPLAY_SYSTEM_INSTANCE,
                    tags.length == 0 ? null : tags,
                    handler));
    Attributes body = response.body();
    return new DimseServices.Attributes(
        DimseNode.status(response.command()), body == null ? null : DimseNode.dataSet(body));
  }

  /**
   * C-FIND, or with a destination C-MOVE. Returns the final response.
   *
   * @param pending gets each earlier response, on the association's own thread
   * @param cancelled sends a C-CANCEL when it completes
   */
  Response query(
      String sopClass,
      int priority,
      Attributes keys,
      Optional<String> moveDestination,
      BiConsumer<Attributes, @Nullable Attributes> pending,
      CompletableFuture<?> cancelled)
      throws IOException {
    long patienceNanos = moveDestination.isPresent() ? MOVE_SILENCE.toNanos() : 0;
    return exchange(
        handler -> {
          allow(patienceNanos);
          if (moveDestination.isPresent()) {
            association.cmove(sopClass, priority, keys, null, moveDestination.get(), handler);
          } else {
            association.cfind(sopClass, priority, keys, null, handler);
          }
          var unused = cancelled.thenRun(() -> cancel(handler));
        },
        (command, body) -> {
          allow(patienceNanos);
          pending.accept(command, body);
          DimseNode.acknowledgeQuickly(association.getSocket());
        });
  }

  /**
   * Asks for storage commitment (PS3.4 J.3.2).
   *
   * @param onReport gets the report, if the peer sends it on this association
   */
  public DimseStatus requestCommitment(DataSet request, Function<DataSet, DimseStatus> onReport)
      throws IOException {
    association.getDevice().setDimseRQHandler(new CommitmentMessages(onReport));
    Attributes body = DimseNode.attributes(request);
    return DimseNode.status(
        exchange(
                handler ->
                    association.naction(
                        SopClasses.STORAGE_COMMITMENT,
                        SopClasses.STORAGE_COMMITMENT_INSTANCE,
                        1,
                        body,
                        null,
                        handler))
            .command());
  }

  /** Reports the result of a storage commitment, on an association of its own (PS3.4 J.3.3). */
  public static DimseStatus reportCommitment(
      String callingAeTitle, DimsePeer peer, @Nullable DimseTls tls, DataSet report)
      throws IOException {
    int eventType = report.has("FailedSOPSequence") ? 2 : 1;
    Attributes body = DimseNode.attributes(report);
    List<Offer> offers = List.of(Offer.plain(SopClasses.STORAGE_COMMITMENT));
    try (var client = new DimseClient(callingAeTitle, peer, tls, offers, true)) {
      return DimseNode.status(
          client
              .exchange(
                  handler ->
                      client.association.neventReport(
                          SopClasses.STORAGE_COMMITMENT,
                          SopClasses.STORAGE_COMMITMENT_INSTANCE,
                          eventType,
                          body,
                          null,
                          handler))
              .command());
    }
  }

  /** C-ECHO. */
  public DimseStatus echo() throws IOException {
    try {
      var response = association.cecho();
      response.next();
      return DimseNode.status(response.getCommand());
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  /** Aborts the association. */
  public void abort() {
    watchdog.cancel(false);
    DimseNode.drop(association.getSocket());
  }

  /** Releases the association. */
  @Override
  public void close() {
    try {
      if (isOpen()) {
        association.release();
        association.waitForSocketClose();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (IOException | RuntimeException e) {
      association.abort();
    } finally {
      abort();
    }
  }

  /** The innermost message, which is the one that names the cause. */
  static String cause(Throwable problem) {
    Throwable inner = problem;
    while (inner.getCause() != null) {
      inner = inner.getCause();
    }
    return inner instanceof UnknownHostException
        ? "the host is unknown"
        : Objects.requireNonNullElse(inner.getMessage(), "the peer closed the connection");
  }

  private void send(InputStream in, OutputStream out, String syntax) throws IOException {
    byte[] buffer = new byte[1 << 16];
    long total = 0;
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      out.write(buffer, 0, count);
      total += count;
      allow(0);
    }
    if (total % 2 == 1 && syntax.equals(DicomFile.DEFLATED)) {
      out.write(0); // PS3.5 A.5
    }
    allow(total * NANOS_PER_BYTE);
  }

  private void allow(long moreNanos) {
    deadlineNanos = System.nanoTime() + DimseNode.SILENCE.toNanos() + moreNanos;
  }

  private void watch() {
    if (System.nanoTime() - deadlineNanos > 0) {
      abort();
    }
  }

  private void cancel(DimseRSPHandler handler) {
    try {
      handler.cancel(association);
    } catch (IOException e) {
      abort();
    }
  }

  private Response exchange(Request request) throws IOException {
    return exchange(request, (command, body) -> {});
  }

  private Response exchange(Request request, BiConsumer<Attributes, @Nullable Attributes> pending)
      throws IOException {
    CompletableFuture<Response> answer = new CompletableFuture<>();
    allow(0);
    try {
      request.send(
          new DimseRSPHandler(association.nextMessageID()) {
            @Override
            public void onDimseRSP(Association from, Attributes command, Attributes body) {
              super.onDimseRSP(from, command, body);
              if (DimseNode.status(command).isPending()) {
                pending.accept(command, body);
              } else {
                answer.complete(new Response(command, body));
              }
            }

            @Override
            public void onClose(Association from) {
              super.onClose(from);
              answer.completeExceptionally(new IOException("it ended with no answer"));
            }
          });
      DimseNode.acknowledgeQuickly(association.getSocket());
      return answer.get();
    } catch (InterruptedException e) {
      abort();
      throw interrupted();
    } catch (IOException | ExecutionException | RuntimeException e) {
      abort();
      throw new DimseException(
          "The association with " + association.getCalledAET() + " broke: " + cause(e), e);
    }
  }

  private static IOException interrupted() {
    Thread.currentThread().interrupt();
    return new InterruptedIOException("Stopped");
  }

  record Response(Attributes command, @Nullable Attributes body) {}

  private interface Request {
    void send(DimseRSPHandler handler) throws IOException, InterruptedException;
  }
}
