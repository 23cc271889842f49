package org.isolume.gateway.dicom;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.dicom.config.DicomSettings;
import org.isolume.gateway.dicom.queue.DiskQueue;
import org.isolume.gateway.dicom.queue.QueueStore;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DimseClient;
import org.isolume.gateway.dicomio.DimsePeer;
import org.isolume.gateway.dicomio.DimseServices.Call;
import org.isolume.gateway.dicomio.DimseServices.QueryRoute;
import org.isolume.gateway.dicomio.DimseStatus;
import org.isolume.gateway.dicomio.DimseTls;
import org.isolume.gateway.dicomio.InstanceHeader;
import org.isolume.gateway.dicomio.SopClasses;
import org.isolume.v1.DicomConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Relays storage commitment (PS3.4 J.3), so that a sender learns what the PACS itself holds.
 *
 * <p>A request waits until everything that was queued before it has been offered to the PACS. The
 * PACS is then asked under a new Transaction UID, which only it learns. An instance is reported as
 * committed only if the PACS says so and no version of it is still queued. Transactions are held in
 * memory: a sender that gets no report asks again. Thread-safe.
 */
final class CommitmentRelay implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CommitmentRelay.class);
  private static final int MAX_INSTANCES = 200_000;
  private static final int REPORT_ATTEMPTS = 10;
  private static final Duration QUEUE_CHECK = Duration.ofMillis(250);
  private static final Duration LONGEST_QUEUE_WAIT = Duration.ofMinutes(10);
  private static final Duration REPORT_RETRY = Duration.ofMinutes(1);

  /** How long the association stays open for a PACS that reports on it. */
  private static final Duration PROMPT_REPORT = Duration.ofSeconds(2);

  private final String aeTitle;
  private final List<DimsePeer> senders;
  private final @Nullable DimseTls sendersTls;
  private final QueryRoute.To pacs;
  private final DiskQueue queue;
  private final ScheduledThreadPoolExecutor threads =
      new ScheduledThreadPoolExecutor(
          4, new ThreadFactoryBuilder().setDaemon(true).setNameFormat("dicom-commitment").build());

  /** By the Transaction UID that the PACS gets. */
  private final Cache<String, Transaction> open =
      CacheBuilder.newBuilder().expireAfterWrite(Duration.ofHours(24)).build();

  private record Instance(String sopClass, String uid) {
    static Instance of(DataSet item) {
      return new Instance(
          item.text("ReferencedSOPClassUID"), item.text("ReferencedSOPInstanceUID"));
    }

    DataSet item() {
      return new DataSet()
          .put("ReferencedSOPClassUID", sopClass)
          .put("ReferencedSOPInstanceUID", uid);
    }
  }

  /**
   * @param queued those of its UIDs that were still in the queue when the PACS was asked
   */
  private record Transaction(
      DimsePeer sender,
      String sendersUid,
      List<Instance> instances,
      Set<String> queued,
      CountDownLatch reported) {}

  CommitmentRelay(DicomSettings settings, QueueStore spool) throws IOException {
    aeTitle = settings.aeTitle();
    senders =
        settings.config().getRelay().getCommitmentSendersList().stream()
            .map(DimsePeer::parse)
            .toList();
    sendersTls = settings.listener() != null && settings.listener().tls() ? settings.tls() : null;
    DicomConfig.Destination destination = QueryRouting.answering(settings, "storage commitment");
    pacs = QueryRouting.routeTo(settings, destination);
    queue = spool.queue(destination.getName());
  }

  /** The AE title that the PACS calls with its report. */
  String titleAtPacs() {
    return pacs.callingAeTitle();
  }

  DimseStatus request(Call call, DataSet request) {
    Optional<DimsePeer> sender =
        senders.stream()
            .filter(each -> each.aeTitle().equalsIgnoreCase(call.callingAeTitle()))
            .findFirst();
    if (sender.isEmpty()) {
      return new DimseStatus(
          DimseStatus.NOT_AUTHORIZED, "Name this caller's address in --dicom-commit-for.");
    }
    List<Instance> instances =
        request.items("ReferencedSOPSequence").stream().map(Instance::of).toList();
    String sendersUid = request.text("TransactionUID");
    if (!InstanceHeader.isUid(sendersUid)
        || instances.isEmpty()
        || !instances.stream()
            .allMatch(
                each ->
                    InstanceHeader.isUid(each.uid()) && InstanceHeader.isUid(each.sopClass()))) {
      return new DimseStatus(
          DimseStatus.INVALID_ARGUMENT, "It lacks a Transaction UID, or its instances' UIDs.");
    }
    long waiting = open.asMap().values().stream().mapToLong(each -> each.instances().size()).sum();
    if (waiting + instances.size() > MAX_INSTANCES) {
      return new DimseStatus(
          DimseStatus.RESOURCE_LIMITATION, "Too many commitments wait for the PACS.");
    }
    String uid = DataSet.newUid();
    Transaction transaction =
        new Transaction(
            sender.get(),
            sendersUid,
            instances,
            ConcurrentHashMap.newKeySet(),
            new CountDownLatch(1));
    open.put(uid, transaction);
    Instant asked = Instant.now();
    after(QUEUE_CHECK, () -> awaitQueue(uid, transaction, asked));
    return DimseStatus.SUCCESS;
  }

  DimseStatus report(DataSet fromPacs) {
    Transaction transaction = open.asMap().remove(fromPacs.text("TransactionUID"));
    if (transaction == null) {
      return new DimseStatus(
          DimseStatus.INVALID_ARGUMENT, "No request with this Transaction UID waits.");
    }
    transaction.reported().countDown();
    after(Duration.ZERO, () -> tellSender(transaction.sender(), result(transaction, fromPacs), 1));
    return DimseStatus.SUCCESS;
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  private void awaitQueue(String uid, Transaction transaction, Instant asked) {
    if (queue.hasUnofferedFrom(asked) && Instant.now().isBefore(asked.plus(LONGEST_QUEUE_WAIT))) {
      after(QUEUE_CHECK, () -> awaitQueue(uid, transaction, asked));
      return;
    }
    try {
      noteQueued(transaction);
      askPacs(uid, transaction);
    } catch (IOException | BadInputException e) {
      LOG.warn("A storage commitment was not relayed. {}", e.getMessage());
      report(new DataSet().put("TransactionUID", uid));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void noteQueued(Transaction transaction) throws IOException {
    Set<String> asked =
        transaction.instances().stream().map(Instance::uid).collect(Collectors.toSet());
    for (long id : queue.ids()) {
      try {
        String uid = InstanceHeader.read(queue.path(id)).sopInstance();
        if (asked.contains(uid)) {
          transaction.queued().add(uid);
        }
      } catch (NoSuchFileException e) {
        LOG.debug("Entry {} was delivered meanwhile", id);
      }
    }
  }

  private void askPacs(String uid, Transaction transaction)
      throws IOException, InterruptedException {
    DataSet request =
        new DataSet()
            .put("TransactionUID", uid)
            .putItems(
                "ReferencedSOPSequence",
                transaction.instances().stream().map(Instance::item).toList());
    List<DimseClient.Offer> offers =
        List.of(DimseClient.Offer.plain(SopClasses.STORAGE_COMMITMENT));
    try (var client = new DimseClient(pacs.callingAeTitle(), pacs.peer(), pacs.tls(), offers)) {
      DimseStatus status = client.requestCommitment(request, this::report);
      if (!status.done()) {
        throw new IOException(
            Text.format("%s answered with status %04X.", pacs.peer(), status.code()));
      }
      var unused = transaction.reported().await(PROMPT_REPORT.toMillis(), TimeUnit.MILLISECONDS);
    }
  }

  /** The sender's report. What the PACS leaves out, or lists both ways, has failed. */
  private static DataSet result(Transaction transaction, DataSet fromPacs) {
    Set<Instance> held =
        fromPacs.items("ReferencedSOPSequence").stream()
            .map(Instance::of)
            .collect(Collectors.toSet());
    Map<String, Integer> reasons = new HashMap<>();
    for (DataSet item : fromPacs.items("FailedSOPSequence")) {
      reasons.put(
          Instance.of(item).uid(), item.integer("FailureReason", DimseStatus.PROCESSING_FAILURE));
    }
    transaction.queued().forEach(uid -> reasons.put(uid, DimseStatus.RESOURCE_LIMITATION));
    List<DataSet> committed = new ArrayList<>();
    List<DataSet> failed = new ArrayList<>();
    for (Instance instance : transaction.instances()) {
      if (held.contains(instance) && !reasons.containsKey(instance.uid())) {
        committed.add(instance.item());
      } else {
        failed.add(
            instance
                .item()
                .putNumbers(
                    "FailureReason",
                    reasons.getOrDefault(instance.uid(), DimseStatus.PROCESSING_FAILURE)));
      }
    }
    DataSet report = new DataSet().put("TransactionUID", transaction.sendersUid());
    if (!committed.isEmpty()) {
      report.putItems("ReferencedSOPSequence", committed);
    }
    return failed.isEmpty() ? report : report.putItems("FailedSOPSequence", failed);
  }

  private void tellSender(DimsePeer sender, DataSet report, int attempt) {
    try {
      DimseClient.reportCommitment(aeTitle, sender, sendersTls, report);
    } catch (IOException e) {
      LOG.warn(
          "A storage commitment was not reported, at attempt {} of {}. {}",
          attempt,
          REPORT_ATTEMPTS,
          e.getMessage());
      if (attempt < REPORT_ATTEMPTS) {
        after(REPORT_RETRY, () -> tellSender(sender, report, attempt + 1));
      }
    }
  }

  private void after(Duration delay, Runnable work) {
    var unused = threads.schedule(work, delay.toMillis(), TimeUnit.MILLISECONDS);
  }
}
