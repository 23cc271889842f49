package org.isolume.cli.dicom;

import com.google.protobuf.util.Timestamps;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.isolume.cli.common.CentralOptions;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.core.Text;
import org.isolume.v1.DicomQueue;
import org.isolume.v1.DicomQueueServiceGrpc;
import org.isolume.v1.ListDicomQueuesRequest;
import org.isolume.v1.ListDicomQueuesResponse;
import org.isolume.v1.RetryDicomQueuesRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume dicom queues}. */
@Command(
    name = "queues",
    description = "Show what waits at a running gateway, and why.",
    subcommands = {QueueRedirectCommand.class, QueueExportCommand.class})
final class QueuesCommand implements Callable<Integer> {
  @Option(names = "--retry", description = "Try everything that waits again, at once.")
  private boolean retry;

  @Mixin private CentralOptions central = new CentralOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    try (Connection connection = central.connect()) {
      var queues = DicomQueueServiceGrpc.newBlockingStub(connection.channel());
      ListDicomQueuesResponse reply =
          retry
              ? queues.retryDicomQueues(RetryDicomQueuesRequest.getDefaultInstance())
              : queues.listDicomQueues(ListDicomQueuesRequest.getDefaultInstance());
      output.print(
          reply,
          () ->
              reply.getQueuesList().stream()
                  .map(QueuesCommand::line)
                  .collect(Collectors.joining("\n")));
    }
    return ExitStatus.OK;
  }

  private static String line(DicomQueue queue) {
    String address = queue.getAddress().isEmpty() ? "" : " (" + queue.getAddress() + ")";
    return queue.getWaiting() == 0
        ? queue.getName() + address + ": nothing waits."
        : Text.format(
                "%s%s: %d waiting since %s. %s",
                queue.getName(),
                address,
                queue.getWaiting(),
                Timestamps.toString(queue.getOldestTime().toBuilder().clearNanos().build()),
                queue.getUndeliverable() == 0 ? queue.getProblem() : undeliverable(queue))
            .strip();
  }

  private static String undeliverable(DicomQueue queue) {
    // An outage is the queue's problem, where there is one; else that is the first entry's.
    boolean repeated =
        queue.getProblem().startsWith(queue.getUndeliverableInstances(0).getEntryId());
    return (repeated ? "" : queue.getProblem() + " ")
        + queue.getUndeliverable()
        + " undeliverable:"
        + queue.getUndeliverableInstancesList().stream()
            .map(each -> "\n  " + each.getEntryId() + ": " + each.getProblem())
            .collect(Collectors.joining());
  }
}
