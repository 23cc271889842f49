package org.isolume.gateway.dicom;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.isolume.gateway.dicom.queue.DiskQueue;
import org.isolume.v1.DicomQueueFilePart;

/**
 * Streams queued files as fast as the client reads. gRPC runs its callbacks one at a time, and no
 * file is open between them.
 */
final class QueueExport {
  private static final int PART_BYTES = 1 << 20;

  private final DiskQueue queue;
  private final Queue<Long> left;
  private final ServerCallStreamObserver<DicomQueueFilePart> call;
  private long position;
  private boolean ended;

  private QueueExport(
      DiskQueue queue, List<Long> ids, ServerCallStreamObserver<DicomQueueFilePart> call) {
    this.queue = queue;
    this.call = call;
    left = new ArrayDeque<>(ids);
  }

  static void start(
      DiskQueue queue, List<Long> ids, ServerCallStreamObserver<DicomQueueFilePart> call) {
    QueueExport export = new QueueExport(queue, ids, call);
    call.setOnCancelHandler(() -> export.ended = true);
    call.setOnReadyHandler(export::send);
    export.send();
  }

  private void send() {
    while (!ended && call.isReady()) {
      if (left.isEmpty()) {
        ended = true;
        call.onCompleted();
        return;
      }
      try {
        sendPart(left.element());
      } catch (IOException e) {
        ended = true;
        call.onError(
            Status.ABORTED
                .withDescription(
                    "Entry " + left.element() + " left the queue or cannot be read. Export again.")
                .asRuntimeException());
      }
    }
  }

  private void sendPart(long id) throws IOException {
    byte[] part;
    try (var in = Files.newInputStream(queue.path(id))) {
      in.skipNBytes(position);
      part = in.readNBytes(PART_BYTES);
    }
    call.onNext(
        DicomQueueFilePart.newBuilder()
            .setEntryId(String.valueOf(id))
            .setContent(ByteString.copyFrom(part))
            .build());
    position += part.length;
    if (part.length < PART_BYTES) {
      left.remove();
      position = 0;
    }
  }
}
