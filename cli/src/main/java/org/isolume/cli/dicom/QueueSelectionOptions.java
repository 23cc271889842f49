package org.isolume.cli.dicom;

import org.isolume.v1.DicomQueueSelection;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Which queued instances a command is about. */
final class QueueSelectionOptions {
  @Parameters(index = "0", paramLabel = "QUEUE", description = "The queue's name, such as pacs.")
  private String name = "";

  @Option(
      names = "--entry",
      paramLabel = "ID",
      description = "Only this entry, which need not be undeliverable.")
  private String entry = "";

  DicomQueueSelection selection() {
    return DicomQueueSelection.newBuilder().setName(name).setEntryId(entry).build();
  }
}
