package org.isolume.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A throw-away Orthanc with DICOMweb. Syncing to disk and the like stay at their defaults. */
public final class Orthanc implements AutoCloseable {
  private static final Path DICOMWEB = Path.of("/usr/share/orthanc/plugins/libOrthancDicomWeb.so");

  private final int dicomPort = Listener.freePort();
  private final int httpPort = Listener.freePort();
  private final Path storage;
  private final Listener process;

  /** Starts one that keeps everything in this folder. */
  public Orthanc(Path folder) throws IOException {
    this(folder, "\"UnknownSopClassAccepted\": true");
  }

  /** With members of its JSON configuration, in place of the one that makes it take any class. */
  public Orthanc(Path folder, String members) throws IOException {
    Path program = Needs.program("Orthanc");
    Needs.that(Files.exists(DICOMWEB), "orthanc-dicomweb");
    storage = Files.createDirectories(folder.resolve("storage"));
    String settings =
        String.format(
            Locale.ROOT,
            """
            {"StorageDirectory": "%s", "IndexDirectory": "%s", "DicomPort": %d, "HttpPort": %d,
             %s, "Plugins": ["%s"]}
            """,
            storage,
            folder,
            dicomPort,
            httpPort,
            members,
            DICOMWEB);
    Path file = Files.writeString(folder.resolve("orthanc.json"), settings);
    // The HTTP server starts last.
    process = new Listener(Listener.command(program, file), httpPort, folder.resolve("log"));
  }

  public int dicomPort() {
    return dicomPort;
  }

  /** As {@code --pacs} takes it. */
  public String address() {
    return "ORTHANC@127.0.0.1:" + dicomPort;
  }

  /** As {@code --pacs-web} takes it. */
  public String dicomWeb() {
    return "http://127.0.0.1:" + httpPort + "/dicom-web";
  }

  /** The folder that holds the instances, at any depth. */
  public Path storage() {
    return storage;
  }

  /** Its files, among them those of the instances. */
  public List<Path> files() {
    try (Stream<Path> files = Files.walk(storage)) {
      return files.filter(Files::isRegularFile).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.kill();
  }
}
