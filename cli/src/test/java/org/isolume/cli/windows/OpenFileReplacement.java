package org.isolume.cli.windows;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.isolume.daemon.store.DurableFiles;

/**
 * Replaces a file that it holds open for a second, as a virus scanner does, and prints it before
 * and after.
 */
final class OpenFileReplacement {
  private OpenFileReplacement() {}

  public static void main(String[] args) throws Exception {
    Path file = Files.writeString(Path.of(args[0]), "old");
    RandomAccessFile scanned = new RandomAccessFile(file.toFile(), "r");
    CompletableFuture<Void> writing =
        CompletableFuture.runAsync(() -> DurableFiles.write(file, "new".getBytes(UTF_8)));
    Thread.sleep(1000);
    System.out.print(Files.readString(file));
    scanned.close();
    writing.join();
    System.out.print(" " + Files.readString(file));
  }
}
