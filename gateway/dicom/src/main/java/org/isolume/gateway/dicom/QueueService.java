package org.isolume.gateway.dicom;

import com.google.protobuf.util.Timestamps;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.isolume.core.Text;
import org.isolume.gateway.api.DicomQueueNames;
import org.isolume.gateway.dicom.queue.DiskQueue;
import org.isolume.gateway.dicom.queue.Forwarder;
import org.isolume.gateway.dicom.queue.QueueStore;
import org.isolume.v1.DicomQueue;
import org.isolume.v1.DicomQueueFilePart;
import org.isolume.v1.DicomQueueSelection;
import org.isolume.v1.DicomQueueServiceGrpc;
import org.isolume.v1.ListDicomQueuesRequest;
import org.isolume.v1.ListDicomQueuesResponse;
import org.isolume.v1.RedirectDicomQueueRequest;
import org.isolume.v1.RedirectDicomQueueResponse;
import org.isolume.v1.RetryDicomQueuesRequest;

/** The DicomQueueService, which lists, retries, redirects and exports this gateway's queues. */
final class QueueService extends DicomQueueServiceGrpc.DicomQueueServiceImplBase {
  private static final int MAX_LISTED = 100;

  private final QueueStore spool;
  private final Map<String, Forwarder> forwarders;

  QueueService(QueueStore spool, Map<String, Forwarder> forwarders) {
    this.spool = spool;
    this.forwarders = forwarders;
  }

  @Override
  public void listDicomQueues(
      ListDicomQueuesRequest request, StreamObserver<ListDicomQueuesResponse> observer) {
    observer.onNext(list());
    observer.onCompleted();
  }

  @Override
  public void retryDicomQueues(
      RetryDicomQueuesRequest request, StreamObserver<ListDicomQueuesResponse> observer) {
    spool.queues().values().forEach(DiskQueue::retryNow);
    listDicomQueues(ListDicomQueuesRequest.getDefaultInstance(), observer);
  }

  @Override
  public void redirectDicomQueue(
      RedirectDicomQueueRequest request, StreamObserver<RedirectDicomQueueResponse> observer) {
    answer(
        observer,
        () -> {
          DiskQueue from = queue(request.getFrom());
          String to = request.getDestinationId();
          if (!forwarders.containsKey(to)
              || to.equals(DicomQueueNames.CENTRAL_QA)
              || to.equals(request.getFrom().getName())) {
            throw refusal(
                Status.INVALID_ARGUMENT,
                Text.quote(to) + " is not another configured destination.");
          }
          int moved = 0;
          for (long id : selected(from, request.getFrom())) {
            if (Files.exists(from.path(id))) {
              spool.move(from, id, to);
              moved++;
            }
          }
          observer.onNext(RedirectDicomQueueResponse.newBuilder().setMoved(moved).build());
        });
  }

  @Override
  public void exportDicomQueue(
      DicomQueueSelection request, StreamObserver<DicomQueueFilePart> observer) {
    try {
      DiskQueue queue = queue(request);
      QueueExport.start(
          queue, selected(queue, request), (ServerCallStreamObserver<DicomQueueFilePart>) observer);
    } catch (StatusRuntimeException e) {
      observer.onError(e);
    }
  }

  @Override
  public void deleteDicomQueueEntry(
      DicomQueueSelection request, StreamObserver<ListDicomQueuesResponse> observer) {
    answer(
        observer,
        () -> {
          if (request.getEntryId().isEmpty()) {
            throw refusal(Status.INVALID_ARGUMENT, "Name the entry to delete.");
          }
          DiskQueue queue = queue(request);
          queue.remove(selected(queue, request).get(0));
          observer.onNext(list());
        });
  }

  private ListDicomQueuesResponse list() {
    ListDicomQueuesResponse.Builder response = ListDicomQueuesResponse.newBuilder();
    spool.queues().forEach((name, queue) -> add(response, name, queue));
    return response.build();
  }

  private DiskQueue queue(DicomQueueSelection selection) {
    String name = selection.getName();
    DiskQueue queue = spool.queues().get(name);
    if (queue == null || name.equals(DicomQueueNames.CENTRAL_QA)) {
      throw refusal(Status.NOT_FOUND, "No queue of instances is named " + Text.quote(name) + ".");
    }
    return queue;
  }

  private List<Long> selected(DiskQueue queue, DicomQueueSelection selection) {
    String entry = selection.getEntryId();
    if (entry.isEmpty()) {
      return forwarders.containsKey(selection.getName())
          ? queue.undeliverable().stream().map(DiskQueue.Undeliverable::id).toList()
          : queue.ids();
    }
    List<Long> named = queue.ids().stream().filter(id -> entry.equals(id.toString())).toList();
    if (named.isEmpty()) {
      throw refusal(Status.NOT_FOUND, "The queue has no entry " + Text.quote(entry) + ".");
    }
    return named;
  }

  private static void answer(StreamObserver<?> observer, DiskWork work) {
    try {
      work.run();
      observer.onCompleted();
    } catch (StatusRuntimeException e) {
      observer.onError(e);
    } catch (IOException e) {
      observer.onError(refusal(Status.UNAVAILABLE, "The gateway's disk failed: " + e.getMessage()));
    }
  }

  private static StatusRuntimeException refusal(Status status, String message) {
    return status.withDescription(message).asRuntimeException();
  }

  private interface DiskWork {
    void run() throws IOException;
  }

  private void add(ListDicomQueuesResponse.Builder response, String name, DiskQueue files) {
    DiskQueue.State state = files.state();
    Forwarder forwarder = forwarders.get(name);
    if (forwarder == null && state.waiting() == 0) {
      return;
    }
    DicomQueue.Builder queue =
        response
            .addQueuesBuilder()
            .setName(name)
            .setWaiting(state.waiting())
            .setAddress(forwarder == null ? "" : forwarder.address())
            .setProblem(forwarder == null ? "No destination has this name." : state.problem());
    List<DiskQueue.Undeliverable> stuck = files.undeliverable();
    queue.setUndeliverable(stuck.size());
    for (DiskQueue.Undeliverable each : stuck.subList(0, Math.min(stuck.size(), MAX_LISTED))) {
      queue
          .addUndeliverableInstancesBuilder()
          .setEntryId(String.valueOf(each.id()))
          .setReceiveTime(Timestamps.fromMillis(each.received().toEpochMilli()))
          .setProblem(each.problem());
    }
    state
        .oldest()
        .ifPresent(time -> queue.setOldestTime(Timestamps.fromMillis(time.toEpochMilli())));
  }
}
