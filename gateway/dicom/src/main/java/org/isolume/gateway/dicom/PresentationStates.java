package org.isolume.gateway.dicom;

import com.google.protobuf.ByteString;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.gateway.api.DicomQueueNames;
import org.isolume.gateway.dicom.queue.Draft;
import org.isolume.gateway.dicom.queue.QueueStore;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.DicomText;
import org.isolume.gateway.dicomio.DimseStatus;
import org.isolume.gateway.dicomio.ReadLimits;
import org.isolume.v1.PresentationStateRecord;
import org.isolume.v1.QueuedPresentationState;
import org.isolume.v1.RecordPresentationStateRequest;
import org.isolume.v1.RouteAction;
import org.isolume.v1.ViewingVerdict;

/** Applies a route's action to a presentation state that has been received whole. */
final class PresentationStates {
  private static final int MAX_COPY_BYTES = 16 << 20;
  private static final ReadLimits COPY =
      new ReadLimits(MAX_COPY_BYTES, ReadLimits.WHOLE.maxDepth(), ReadLimits.Bulk.KEEP);

  /**
   * How long to wait for indexing, so that a sender who asks for the record straight away usually
   * finds it.
   */
  private static final Duration INDEXING = Duration.ofSeconds(2);

  private final QueueStore spool;
  private final PresentationStateIndexer indexer;
  private final Routing routing;

  PresentationStates(QueueStore spool, PresentationStateIndexer indexer, Routing routing) {
    this.spool = spool;
    this.indexer = indexer;
    this.routing = routing;
  }

  DimseStatus take(Sender sender, DicomRoute route, DataSet state, Draft draft) throws IOException {
    var header = StateHeaders.of(state, sender, Instant.now(), routing.zone());
    header.setSenderDoubt(StateHeaders.senderDoubt(header, sender, routing.unnamedWithin()));
    RecordPresentationStateRequest.Builder request =
        RecordPresentationStateRequest.newBuilder().setHeader(header).setAction(route.action());
    boolean both = route.action() == RouteAction.ROUTE_ACTION_REQUIRE_AND_ANNOTATE;
    if (both || route.action() == RouteAction.ROUTE_ACTION_REQUIRE) {
      DimseStatus status = require(request.setAction(RouteAction.ROUTE_ACTION_REQUIRE).build());
      if (!status.done()) {
        return status;
      }
    }
    spool.commit(draft, route.destinations());
    if (route.action() == RouteAction.ROUTE_ACTION_REQUIRE) {
      return DimseStatus.SUCCESS;
    }
    if (both) {
      request.setAction(RouteAction.ROUTE_ACTION_ANNOTATE);
    }
    queue(request, state, draft, route.destinations());
    try {
      spool.queue(DicomQueueNames.CENTRAL_QA).awaitLoneEntry(INDEXING);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return DimseStatus.SUCCESS;
  }

  /** Queues for central QA the study of a structured report, key object or segmentation. */
  void noteStudy(Sender sender, DataSet result) throws IOException {
    var header = StateHeaders.of(result, sender, Instant.now(), routing.zone());
    spool.commit(
        QueuedPresentationState.newBuilder().setSavedInstance(header).build().toByteArray(),
        List.of(DicomQueueNames.CENTRAL_QA));
  }

  private DimseStatus require(RecordPresentationStateRequest request) {
    PresentationStateRecord record;
    try {
      record = indexer.record(request);
    } catch (StatusRuntimeException e) {
      return new DimseStatus(
          DimseStatus.CENTRAL_QA_UNREACHABLE, "Central QA cannot be reached. Send it again later.");
    }
    if (record.getVerdict() == ViewingVerdict.VIEWING_VERDICT_COMPLIANT) {
      return DimseStatus.SUCCESS;
    }
    String verdict =
        record.getVerdict() == ViewingVerdict.VIEWING_VERDICT_NOT_COMPLIANT
            ? "Display not compliant. "
            : "Display state unknown. ";
    return new DimseStatus(
        DimseStatus.NOT_AUTHORIZED, verdict + DicomText.ascii(record.getReason()));
  }

  /** One at a time, because a state to be copied is held in memory. */
  private synchronized void queue(
      RecordPresentationStateRequest.Builder request, DataSet state, Draft draft, List<String> to)
      throws IOException {
    QueuedPresentationState.Builder queued = QueuedPresentationState.newBuilder();
    if (request.getAction() == RouteAction.ROUTE_ACTION_ANNOTATE) {
      if (AnnotatedCopy.isOne(state)) {
        request.setAction(RouteAction.ROUTE_ACTION_RECORD);
      } else if (fitsInMemory(draft)) {
        request.setAnnotatedSopInstanceUid(DataSet.newUid());
        queued.setInstance(ByteString.copyFrom(Files.readAllBytes(draft.path())));
        queued.addAllDestinations(to);
      } else {
        request.setAction(RouteAction.ROUTE_ACTION_RECORD);
        request.getHeaderBuilder().addNotes("It takes more than 16 MiB, so no copy is annotated.");
      }
    }
    spool.commit(
        queued.setRequest(request).build().toByteArray(), List.of(DicomQueueNames.CENTRAL_QA));
  }

  private static boolean fitsInMemory(Draft draft) throws IOException {
    try (var in = Files.newInputStream(draft.path())) {
      DicomFile.read(in, COPY);
      return Files.size(draft.path()) <= MAX_COPY_BYTES;
    } catch (BadInputException pastTheLimit) {
      return false;
    }
  }
}
