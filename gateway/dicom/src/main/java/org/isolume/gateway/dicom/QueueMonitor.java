package org.isolume.gateway.dicom;

import io.grpc.Channel;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.isolume.core.Text;
import org.isolume.gateway.dicom.queue.DiskQueue;
import org.isolume.gateway.dicom.queue.QueueStore;
import org.isolume.gateway.dicomio.DicomText;
import org.isolume.v1.AlertsGrpc;
import org.isolume.v1.DicomQueueReport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Raises an alert in central QA for each queue that holds what it cannot deliver, and closes it
 * again. One thread calls {@link #check}. Only changes are sent, and one that fails is sent again.
 */
final class QueueMonitor {
  private static final Logger LOG = LoggerFactory.getLogger(QueueMonitor.class);
  private static final Duration LONGEST_WAIT = Duration.ofHours(1);
  private static final Duration DEADLINE = Duration.ofSeconds(3);
  private static final int MAX_PROBLEM_BYTES = 300;

  private final Channel centralQa;
  private final QueueStore spool;
  private final Set<String> destinations;
  private final Instant started = Instant.now();
  private final Map<String, DicomQueueReport> wanted = new HashMap<>();
  private final Map<String, DicomQueueReport> sent = new HashMap<>();

  QueueMonitor(Channel centralQa, QueueStore spool, Set<String> destinations) {
    this.centralQa = centralQa;
    this.spool = spool;
    this.destinations = destinations;
  }

  void check(Instant now) {
    for (String id : spool.takeAdoptedIds()) {
      wanted.put(id, DicomQueueReport.newBuilder().setDicomQueueId(id).build());
      sent.remove(id);
    }
    spool
        .queues()
        .forEach((name, queue) -> problem(name, queue, now).ifPresent(text -> want(name, text)));
    try {
      for (DicomQueueReport report : wanted.values()) {
        if (!report.equals(sent.get(report.getDicomQueueId()))) {
          AlertsGrpc.newBlockingStub(centralQa)
              .withDeadlineAfter(DEADLINE)
              .reportDicomQueue(report);
          sent.put(report.getDicomQueueId(), report);
        }
      }
    } catch (StatusRuntimeException e) {
      LOG.debug("Central QA was not told of the queues: {}", e.getStatus().getCode());
    }
  }

  private void want(String name, String problem) {
    String id = spool.queueId(name);
    wanted.put(
        id,
        DicomQueueReport.newBuilder()
            .setDicomQueueId(id)
            .setName(name)
            .setProblem(problem)
            .build());
  }

  /**
   * The empty text for a sound queue. Nothing while what an earlier run left is yet to be judged.
   */
  private Optional<String> problem(String name, DiskQueue queue, Instant now) {
    List<DiskQueue.Undeliverable> stuck = queue.undeliverable();
    if (!stuck.isEmpty()) {
      return Optional.of(
          Text.format(
              "%s cannot be delivered. %s 'isolume dicom queues' can retry, redirect or export them.",
              acknowledged(stuck.size()),
              DicomText.fit(stuck.get(0).summary(), MAX_PROBLEM_BYTES)));
    }
    DiskQueue.State state = queue.state();
    Instant oldest = state.oldest().orElse(now);
    boolean configured = destinations.contains(name);
    if (oldest.isBefore(now.minus(LONGEST_WAIT)) && !(configured && state.problem().isEmpty())) {
      return Optional.of(
          "Acknowledged instances have waited for more than an hour. "
              + (configured
                  ? "'isolume dicom queues' says why."
                  : "No destination has this name."));
    }
    return oldest.isBefore(started) ? Optional.empty() : Optional.of("");
  }

  private static String acknowledged(int count) {
    return count + (count == 1 ? " acknowledged instance" : " acknowledged instances");
  }
}
