package org.isolume.gateway.dicom;

import io.grpc.Channel;
import io.grpc.Context;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.isolume.gateway.dicom.queue.Forwarder;
import org.isolume.gateway.dicom.queue.QueueStore;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.ReadLimits;
import org.isolume.rpc.Callers;
import org.isolume.v1.PresentationStateHeader;
import org.isolume.v1.PresentationStateRecord;
import org.isolume.v1.PresentationStateServiceGrpc;
import org.isolume.v1.QueuedPresentationState;
import org.isolume.v1.RecordPresentationStateRequest;
import org.isolume.v1.StudiesReadGrpc;

/** A forwarder that records presentation states in central QA, and queues the annotated copies. */
final class PresentationStateIndexer implements Forwarder {

  private static final int DEADLINE_SECONDS = 15;
  private static final List<Status.Code> AWAY =
      List.of(Status.Code.UNAVAILABLE, Status.Code.DEADLINE_EXCEEDED, Status.Code.UNAUTHENTICATED);

  private final Channel channel;
  private final QueueStore spool;
  private final ZoneId zone;

  PresentationStateIndexer(Channel channel, QueueStore spool, ZoneId zone) {
    this.zone = zone;
    this.channel = channel;
    this.spool = spool;
  }

  /** Records as Isolume itself, whoever sent the instance. */
  PresentationStateRecord record(RecordPresentationStateRequest request) {
    return asSystem(
        () ->
            PresentationStateServiceGrpc.newBlockingStub(channel)
                .withDeadlineAfter(DEADLINE_SECONDS, TimeUnit.SECONDS)
                .recordPresentationState(request));
  }

  private void recordStudy(PresentationStateHeader saved) {
    asSystem(
        () ->
            StudiesReadGrpc.newBlockingStub(channel)
                .withDeadlineAfter(DEADLINE_SECONDS, TimeUnit.SECONDS)
                .recordSavedInstance(saved));
  }

  private static <T> T asSystem(Supplier<T> call) {
    Context system = Callers.as(Callers.SYSTEM);
    Context before = system.attach();
    try {
      return call.get();
    } finally {
      system.detach(before);
    }
  }

  @Override
  public String address() {
    return "central QA";
  }

  /** Safe to repeat after a crash: the record, and so the copy and its UID, stay the same. */
  @Override
  public void deliver(Path file) throws IOException {
    QueuedPresentationState queued = QueuedPresentationState.parseFrom(Files.readAllBytes(file));
    PresentationStateRecord record;
    try {
      if (queued.hasSavedInstance()) {
        recordStudy(queued.getSavedInstance());
        return;
      }
      record = record(queued.getRequest());
    } catch (StatusRuntimeException e) {
      if (AWAY.contains(e.getStatus().getCode())) {
        throw new Unreachable("Central QA cannot be reached: " + e.getStatus().getCode() + ".");
      }
      throw e;
    }
    if (!queued.getInstance().isEmpty()) {
      DicomFile original = DicomFile.read(queued.getInstance().newInput(), ReadLimits.WHOLE);
      spool.commit(
          AnnotatedCopy.of(original, record, zone).toBytes(), queued.getDestinationsList());
    }
  }
}
