package org.isolume.gateway.dicom;

import com.google.protobuf.util.Timestamps;
import io.grpc.stub.StreamObserver;
import java.util.Map;
import org.isolume.gateway.dicom.queue.DiskQueue;
import org.isolume.gateway.dicom.queue.Forwarder;
import org.isolume.gateway.dicom.queue.QueueStore;
import org.isolume.v1.DicomQueue;
import org.isolume.v1.DicomQueueServiceGrpc;
import org.isolume.v1.ListDicomQueuesRequest;
import org.isolume.v1.ListDicomQueuesResponse;
import org.isolume.v1.RetryDicomQueuesRequest;

/** The DicomQueueService, which lists and retries this gateway's queues. */
final class QueueService extends DicomQueueServiceGrpc.DicomQueueServiceImplBase {
  private final QueueStore spool;
  private final Map<String, Forwarder> forwarders;

  QueueService(QueueStore spool, Map<String, Forwarder> forwarders) {
    this.spool = spool;
    this.forwarders = forwarders;
  }

  @Override
  public void listDicomQueues(
      ListDicomQueuesRequest request, StreamObserver<ListDicomQueuesResponse> observer) {
    ListDicomQueuesResponse.Builder response = ListDicomQueuesResponse.newBuilder();
    spool.queues().forEach((name, queue) -> add(response, name, queue.state()));
    observer.onNext(response.build());
    observer.onCompleted();
  }

  @Override
  public void retryDicomQueues(
      RetryDicomQueuesRequest request, StreamObserver<ListDicomQueuesResponse> observer) {
    spool.queues().values().forEach(DiskQueue::retryNow);
    listDicomQueues(ListDicomQueuesRequest.getDefaultInstance(), observer);
  }

  private void add(ListDicomQueuesResponse.Builder response, String name, DiskQueue.State state) {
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
    state
        .oldest()
        .ifPresent(time -> queue.setOldestTime(Timestamps.fromMillis(time.toEpochMilli())));
  }
}
