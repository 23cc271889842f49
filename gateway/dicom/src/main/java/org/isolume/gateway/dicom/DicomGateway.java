package org.isolume.gateway.dicom;

import io.grpc.Channel;
import io.grpc.ServerServiceDefinition;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.GatewayComponent;
import org.isolume.gateway.api.DicomQueueNames;
import org.isolume.gateway.dicom.config.DicomSettings;
import org.isolume.gateway.dicom.display.DisplaySystems;
import org.isolume.gateway.dicom.queue.Forwarder;
import org.isolume.gateway.dicom.queue.QueueStore;
import org.isolume.gateway.dicom.queue.QueueWorker;
import org.isolume.gateway.dicom.relay.RelayAudit;
import org.isolume.gateway.dicomio.DimseServer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Receives instances by C-STORE and STOW-RS, forwards them, and answers for the displays. */
public final class DicomGateway implements GatewayComponent {
  private static final Logger LOG = LoggerFactory.getLogger(DicomGateway.class);
  private static final int ADOPTION_SECONDS = 15;

  private final DicomSettings settings;
  private final Channel channel;
  private final Path folder;
  private final Routing routing;
  private final QueryRouting queries;
  private final QueueStore spool;
  private final Intake intake;
  private final Map<String, Forwarder> forwarders;
  private final List<QueueWorker> workers = new ArrayList<>();
  private final ScheduledThreadPoolExecutor upkeep = new ScheduledThreadPoolExecutor(1);
  private Optional<CommitmentRelay> commitments = Optional.empty();
  private @Nullable DimseServer server;

  /**
   * @param channel reaches central QA
   * @param data the folder in which the queues get one of their own
   */
  public DicomGateway(DicomSettings settings, Channel channel, Path data) {
    this.settings = settings;
    this.channel = channel;
    folder = data.resolve("dicom");
    routing = new Routing(settings);
    queries = new QueryRouting(settings, new RelayAudit(channel));
    try {
      spool = QueueStore.open(folder);
    } catch (IOException e) {
      throw unusable(e);
    }
    PresentationStateIndexer centralQa =
        new PresentationStateIndexer(channel, spool, routing.zone());
    forwarders = new LinkedHashMap<>();
    routing
        .forwarders()
        .forEach((name, to) -> forwarders.put(name, new ConvertingForwarder(to, spool)));
    forwarders.put(DicomQueueNames.CENTRAL_QA, centralQa);
    intake =
        new Intake(
            routing,
            spool,
            new PresentationStates(spool, centralQa, routing),
            settings.maxInstanceBytes());
  }

  Intake intake() {
    return intake;
  }

  ServerServiceDefinition queueService() {
    return new QueueService(spool, forwarders).bindService();
  }

  @Override
  public List<String> start() {
    List<String> lines = new ArrayList<>();
    DicomSettings.Listener listener = settings.listener();
    try {
      for (Map.Entry<String, Forwarder> each : forwarders.entrySet()) {
        workers.add(new QueueWorker(each.getKey(), spool.queue(each.getKey()), each.getValue()));
      }
      if (settings.config().getRelay().getCommitmentSendersCount() > 0) {
        commitments = Optional.of(new CommitmentRelay(settings, spool));
      }
      if (listener != null) {
        server =
            new DimseServer(
                listener.host(),
                listener.port(),
                listener.tls() ? settings.tls() : null,
                new Associations(
                    routing, intake, new DisplaySystems(channel), queries, commitments));
        lines.add(
            Text.format(
                "DICOM: %s@%s:%d, %s TLS",
                settings.aeTitle(), listener.host(), port(), listener.tls() ? "with" : "without"));
      }
    } catch (IOException e) {
      throw unusable(e);
    }
    var unused = upkeep.scheduleWithFixedDelay(this::adopt, 0, ADOPTION_SECONDS, TimeUnit.SECONDS);
    QueueMonitor monitor = new QueueMonitor(channel, spool, forwarders.keySet());
    unused =
        upkeep.scheduleWithFixedDelay(() -> monitor.check(Instant.now()), 1, 1, TimeUnit.SECONDS);
    routing.forwarders().values().forEach(to -> lines.add("Instances go on to " + to.address()));
    if (listener != null && routing.forwarders().isEmpty()) {
      lines.add("No PACS is named: instances wait in " + folder + " until --pacs names one");
    }
    if (queries.isOn()) {
      lines.add(
          "C-FIND and C-MOVE are relayed for "
              + String.join(", ", settings.config().getRelay().getQueryCallersList()));
    }
    if (settings.config().getRelay().getWeb()) {
      lines.add("QIDO-RS and WADO-RS are relayed at /dicom-web, for clinicians");
    }
    return lines;
  }

  /** The port that associations are accepted on, once it has started. */
  public int port() {
    return Objects.requireNonNull(server, "It is not listening").port();
  }

  @Override
  public void close() {
    if (server != null) {
      server.close();
    }
    commitments.ifPresent(CommitmentRelay::close);
    upkeep.shutdownNow();
    workers.forEach(QueueWorker::close);
    try (spool) {
      upkeep.awaitTermination(ADOPTION_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void adopt() {
    try {
      int moved = spool.adoptOrphans();
      if (moved > 0) {
        LOG.info("Took over {} queued files from a gateway that has gone", moved);
      }
    } catch (IOException | UncheckedIOException e) {
      if (!upkeep.isShutdown()) {
        LOG.warn("Cannot take over another gateway's queues in {}: {}", folder, e.toString());
      }
    }
  }

  private BadInputException unusable(IOException cause) {
    return new BadInputException("Cannot keep the DICOM queues in " + folder + ".", cause);
  }
}
