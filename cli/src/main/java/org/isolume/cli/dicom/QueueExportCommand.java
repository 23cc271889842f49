package org.isolume.cli.dicom;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.isolume.cli.common.CentralOptions;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.core.BadInputException;
import org.isolume.core.internal.AtomicFile;
import org.isolume.core.internal.AtomicFile.Readers;
import org.isolume.v1.DicomQueueFilePart;
import org.isolume.v1.DicomQueueSelection;
import org.isolume.v1.DicomQueueServiceGrpc;
import org.isolume.v1.ExportedDicomFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume dicom queues export}. */
@Command(
    name = "export",
    description = "Save a queue's undeliverable instances as DICOM files. They hold patient data.")
final class QueueExportCommand implements Callable<Integer> {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "FOLDER",
      description = "Where the files go.")
  private Path folder = Path.of("");

  @Option(names = "--remove", description = "Take them out of the queue once all are saved.")
  private boolean remove;

  @Mixin private QueueSelectionOptions from = new QueueSelectionOptions();
  @Mixin private CentralOptions central = new CentralOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    DicomQueueSelection selection = from.selection();
    try (Connection connection = central.connect()) {
      var queues = DicomQueueServiceGrpc.newBlockingStub(connection.channel());
      Map<String, Path> saved = save(queues.exportDicomQueue(selection));
      if (remove) {
        for (String entry : saved.keySet()) {
          queues.deleteDicomQueueEntry(selection.toBuilder().setEntryId(entry).build());
        }
      }
      ExportedDicomFiles.Builder result = ExportedDicomFiles.newBuilder().setRemoved(remove);
      saved.values().forEach(file -> result.addFiles(file.toString()));
      output.print(
          result,
          () ->
              saved.isEmpty()
                  ? "Nothing in that queue is undeliverable."
                  : "Saved "
                      + saved.size()
                      + " in "
                      + folder
                      + (remove
                          ? ", and took them out of the queue."
                          : ". They stay in the queue."));
    } catch (IOException e) {
      throw new BadInputException("Cannot write to " + folder + ".", e);
    }
    return ExitStatus.OK;
  }

  /** Returns the files by entry. Each gets its name only once all are whole and on the disk. */
  private Map<String, Path> save(Iterator<DicomQueueFilePart> parts) throws IOException {
    Files.createDirectories(folder);
    Map<String, AtomicFile> files = new LinkedHashMap<>();
    try {
      while (parts.hasNext()) {
        DicomQueueFilePart part = parts.next();
        AtomicFile file = files.get(part.getEntryId());
        if (file == null) {
          String name = part.getEntryId().replaceAll("\\W", "_") + ".dcm";
          file = new AtomicFile(folder.resolve(name), Readers.OWNER);
          files.put(part.getEntryId(), file);
        }
        file.append(part.getContent().toByteArray());
      }
      Map<String, Path> named = new LinkedHashMap<>();
      for (Map.Entry<String, AtomicFile> each : files.entrySet()) {
        each.getValue().sync();
        named.put(each.getKey(), each.getValue().commit());
      }
      return named;
    } finally {
      for (AtomicFile file : files.values()) {
        file.close();
      }
    }
  }
}
