package org.isolume.gateway.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.isolume.gateway.dicom.queue.QueueStore;
import org.isolume.v1.AlertsGrpc;
import org.isolume.v1.DicomQueueReport;
import org.isolume.v1.ReportDicomQueueResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QueueMonitorTest {
  private final List<DicomQueueReport> reports = new CopyOnWriteArrayList<>();

  @Test
  void anAlertOutlivesARestartAndPassesToTheGatewayThatAdoptsTheQueue(@TempDir Path folder)
      throws IOException {
    String name = InProcessServerBuilder.generateName();
    Server server =
        InProcessServerBuilder.forName(name).addService(new RecordingAlerts()).build().start();
    ManagedChannel channel = InProcessChannelBuilder.forName(name).build();
    Instant later = Instant.now().plus(Duration.ofHours(2));
    try (QueueStore survivor = QueueStore.open(folder)) {
      try (QueueStore first = QueueStore.open(folder)) {
        first.commit(new byte[1], List.of("old"));
        QueueMonitor monitor = new QueueMonitor(channel, first, Set.of());
        monitor.check(later);
        monitor.check(later);
      }
      assertThat(reports).hasSize(1);
      String id = reports.get(0).getDicomQueueId();
      assertThat(reports.get(0).getProblem()).contains("more than an hour", "No destination");

      try (QueueStore restarted = QueueStore.open(folder)) {
        assertThat(restarted.queueId("old")).isEqualTo(id);
        new QueueMonitor(channel, restarted, Set.of("old")).check(Instant.now());
      }
      assertThat(reports).as("nothing is closed before it has been tried").hasSize(1);

      survivor.adoptOrphans();
      new QueueMonitor(channel, survivor, Set.of()).check(later);
      assertThat(reports.subList(1, reports.size()))
          .hasSize(2)
          .allMatch(report -> report.getDicomQueueId().equals(id) == report.getProblem().isEmpty());
    } finally {
      channel.shutdownNow();
      server.shutdownNow();
    }
  }

  private final class RecordingAlerts extends AlertsGrpc.AlertsImplBase {
    @Override
    public void reportDicomQueue(
        DicomQueueReport report, StreamObserver<ReportDicomQueueResponse> reply) {
      reports.add(report);
      reply.onNext(ReportDicomQueueResponse.getDefaultInstance());
      reply.onCompleted();
    }
  }
}
