package org.isolume.cli.fleet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.isolume.cli.common.DataOptions;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.cli.common.UserFiles;
import org.isolume.core.BadInputException;
import org.isolume.core.internal.AtomicFile;
import org.isolume.core.internal.AtomicFile.Readers;
import org.isolume.services.fleet.FleetBackups;
import org.isolume.v1.ArchiveGrpc;
import org.isolume.v1.ArchivePiece;
import org.isolume.v1.BackUpFleetRequest;
import org.isolume.v1.ExportFleetRequest;
import org.isolume.v1.OutputFile;
import org.isolume.v1.VerifyHistoryResponse;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code isolume fleet export}, {@code backup} and {@code restore}. */
final class ArchiveCommands {
  private ArchiveCommands() {}

  /** A command that saves what the server streams. */
  abstract static class Download implements Callable<Integer> {
    @Parameters(paramLabel = "FILE.zip", description = "The file to write.")
    private Path file = Path.of("");

    @Mixin private final FleetCall call = new FleetCall();

    int download(
        Function<ArchiveGrpc.ArchiveBlockingStub, Iterator<ArchivePiece>> rpc, String done) {
      return call.run(
          client -> save(file, rpc.apply(ArchiveGrpc.newBlockingStub(client.channel()))),
          saved -> done + " to " + file + ".");
    }
  }

  @Command(
      name = "export",
      description =
          "Write everything as JSON lines in a zip file, for other programs. It holds no secrets.")
  static final class Export extends Download {
    @Override
    public Integer call() {
      return download(
          stub -> stub.exportFleet(ExportFleetRequest.getDefaultInstance()), "Exported");
    }
  }

  @Command(
      name = "backup",
      description = "Write a backup, even while serving. It holds password hashes: keep it safe.")
  static final class BackUp extends Download {
    @Override
    public Integer call() {
      return download(
          stub -> stub.backUpFleet(BackUpFleetRequest.getDefaultInstance()), "Backed up");
    }
  }

  @Command(
      name = "restore",
      description =
          "Fill a new data folder or an empty database from a backup, and verify its history.")
  static final class Restore implements Callable<Integer> {
    @Parameters(
        paramLabel = "FILE.zip",
        description = "From 'isolume fleet backup', of either kind of database.")
    private Path file = Path.of("");

    @Mixin private final DataOptions data = new DataOptions();
    @Mixin private final Output output = new Output();

    @Override
    public Integer call() {
      long rows = FleetBackups.restore(file, data.database());
      VerifyHistoryResponse check = FleetBackups.verify(data.database());
      output.print(
          check,
          () ->
              "Restored "
                  + rows
                  + " rows into "
                  + data.database()
                  + ".\n"
                  + Wording.verification(check));
      return check.getIntact() ? ExitStatus.OK : ExitStatus.FAILED;
    }
  }

  /** Writes the file atomically, synced and readable by its owner alone. */
  private static OutputFile save(Path file, Iterator<ArchivePiece> pieces) {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null
        || !Files.isDirectory(folder)
        || !Files.isWritable(folder)
        || (Files.exists(file) && !Files.isRegularFile(file))) {
      throw new BadInputException(
          "Cannot write " + file + ": name a file in a folder that you can write to.");
    }
    try (AtomicFile archive = new AtomicFile(file, Readers.OWNER)) {
      while (pieces.hasNext()) {
        archive.append(pieces.next().getContent().toByteArray());
      }
      archive.sync();
      archive.commit();
    } catch (IOException e) {
      throw new BadInputException("Cannot write " + file + ": " + e.getMessage() + ".", e);
    }
    return OutputFile.newBuilder()
        .setName(UserFiles.nameOf(file))
        .setMediaType("application/zip")
        .build();
  }
}
