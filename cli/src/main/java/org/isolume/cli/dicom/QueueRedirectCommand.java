package org.isolume.cli.dicom;

import java.util.concurrent.Callable;
import org.isolume.cli.common.CentralOptions;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.v1.DicomQueueServiceGrpc;
import org.isolume.v1.RedirectDicomQueueRequest;
import org.isolume.v1.RedirectDicomQueueResponse;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume dicom queues redirect}. */
@Command(
    name = "redirect",
    description = "Move a queue's undeliverable instances to another destination.")
final class QueueRedirectCommand implements Callable<Integer> {
  @Option(
      names = "--to",
      required = true,
      paramLabel = "NAME",
      description = "A configured destination.")
  private String destination = "";

  @Mixin private QueueSelectionOptions from = new QueueSelectionOptions();
  @Mixin private CentralOptions central = new CentralOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    try (Connection connection = central.connect()) {
      RedirectDicomQueueResponse reply =
          DicomQueueServiceGrpc.newBlockingStub(connection.channel())
              .redirectDicomQueue(
                  RedirectDicomQueueRequest.newBuilder()
                      .setFrom(from.selection())
                      .setDestinationId(destination)
                      .build());
      output.print(reply, () -> "Moved " + reply.getMoved() + " to the queue " + destination + ".");
    }
    return ExitStatus.OK;
  }
}
