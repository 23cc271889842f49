package org.isolume.integration.dicom;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.Channel;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isolume.cli.dicom.DicomOptions;
import org.isolume.gateway.config.Binding;
import org.isolume.gateway.dicom.DicomGateway;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.DimseClient;
import org.isolume.gateway.dicomio.DimsePeer;
import org.isolume.gateway.dicomio.DimseStatus;
import org.isolume.gateway.dicomio.InstanceHeader;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Eventually;
import org.isolume.testing.Listener;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.v1.Role;
import picocli.CommandLine;

/** What the tests of the DICOM gateway share. */
final class Rig {
  static final String SECONDARY_CAPTURE = "1.2.840.10008.5.1.4.1.1.7";

  private Rig() {}

  static int port(Product product) {
    return product.lines().stream()
        .filter(line -> line.startsWith("DICOM: "))
        .map(line -> Integer.valueOf(line.replaceAll(".*:(\\d+),.*", "$1")))
        .findFirst()
        .orElseThrow();
  }

  /** The DICOM part alone, with the flags of {@code serve}. */
  static DicomGateway gateway(Path data, Channel centralQa, Object... flags) {
    DicomOptions options =
        CommandLine.populateCommand(
            new DicomOptions(),
            Stream.concat(Stream.of("--dicom-port", 0), Arrays.stream(flags))
                .map(String::valueOf)
                .toArray(String[]::new));
    var gateway =
        new DicomGateway(options.settings(new Binding("127.0.0.1", null, null)), centralQa, data);
    gateway.start();
    return gateway;
  }

  /** One of the synthetic files that the rendering module keeps. */
  static Path sample(String name) {
    return Needs.checkout().resolve("gateway/rendering/src/test/resources/cases").resolve(name);
  }

  static Path script(String name) {
    return Needs.checkout()
        .resolve("integration-tests/src/test/resources/org/isolume/integration/dicom")
        .resolve(name);
  }

  static Path nodeModule(String name) {
    Path module = Needs.checkout().resolve("testing/node/node_modules").resolve(name);
    Needs.that(Files.isDirectory(module), name + ": npm install --prefix testing/node");
    return module;
  }

  /** A dcmqrscp that holds these instances, and knows one destination for a C-MOVE. */
  static Listener queryArchive(
      Path folder,
      String title,
      int port,
      String destination,
      int destinationPort,
      List<DataSet> instances)
      throws IOException {
    Path store = Files.createDirectories(folder.resolve("store"));
    List<Object> index = new ArrayList<>(List.of(Needs.program("dcmqridx"), store));
    for (DataSet instance : instances) {
      index.add(write(store, instance));
    }
    Programs.run(index.toArray());
    Path config =
        Files.writeString(
            folder.resolve("dcmqrscp.cfg"),
            """
            NetworkTCPPort = %d
            MaxPDUSize = 16384
            MaxAssociations = 4
            HostTable BEGIN
            destination = (%s, 127.0.0.1, %d)
            HostTable END
            VendorTable BEGIN
            VendorTable END
            AETable BEGIN
            %s %s RW (10, 10mb) ANY
            AETable END
            """
                .formatted(port, destination, destinationPort, title, store));
    return new Listener(
        Listener.command(Needs.program("dcmqrscp"), "-c", config),
        port,
        folder.resolve("dcmqrscp.log"));
  }

  /** Runs one of the scripts, which needs this package from npm. */
  static ProcessBuilder node(String needed, String script, Object... arguments) {
    Path modules = nodeModule(needed).getParent();
    ProcessBuilder builder =
        Listener.command(
            Stream.concat(
                    Stream.of(Needs.program("node"), script(script)), Arrays.stream(arguments))
                .toArray());
    builder.environment().put("NODE_PATH", modules.toString());
    return builder;
  }

  static Path pydicomSamples() {
    Path samples = Path.of("/usr/lib/python3/dist-packages/pydicom/data/test_files");
    Needs.that(Files.isDirectory(samples), "python3-pydicom");
    return samples;
  }

  /** A small image with UIDs of its own. */
  static DataSet image() {
    return new DataSet()
        .put("SOPClassUID", SECONDARY_CAPTURE)
        .put("SOPInstanceUID", DataSet.newUid())
        .put("PatientID", "PHANTOM")
        .put("StudyInstanceUID", DataSet.newUid())
        .put("SeriesInstanceUID", DataSet.newUid())
        .putBytes("PixelData", "OB", new byte[4096]);
  }

  static byte[] bytes(DataSet dataSet) {
    return new DicomFile(DicomFile.EXPLICIT_LITTLE_ENDIAN, dataSet).toBytes();
  }

  static Path write(Path folder, DataSet dataSet) throws IOException {
    return Files.write(Files.createTempFile(folder, "instance", ".dcm"), bytes(dataSet));
  }

  /** C-STORE of bytes that storescu would refuse to load. */
  static DimseStatus store(int port, String calling, InstanceHeader header, byte[] dataSet)
      throws IOException {
    var peer = new DimsePeer("ISOLUME", "127.0.0.1", port);
    try (var client = new DimseClient(calling, peer, null, List.of(DimseClient.Offer.of(header)))) {
      return client.store(header, new ByteArrayInputStream(dataSet));
    }
  }

  static HttpResponse<String> stow(Product product, String path, byte[]... files) {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    for (byte[] file : files) {
      body.writeBytes("--edge\r\nContent-Type: application/dicom\r\n\r\n".getBytes(US_ASCII));
      body.writeBytes(file);
      body.writeBytes("\r\n".getBytes(US_ASCII));
    }
    body.writeBytes("--edge--".getBytes(US_ASCII));
    return Product.send(
        product
            .request(Role.ROLE_PHYSICIST, "/dicom-web/studies" + path)
            .header("Content-Type", "multipart/related; type=application/dicom; boundary=edge")
            .POST(BodyPublishers.ofByteArray(body.toByteArray())));
  }

  static List<Path> files(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits until these queues, in this order, have delivered everything. */
  static void awaitEmpty(Path data, String... queues) {
    for (String queue : queues) {
      Eventually.holds(
          () -> assertThat(data.resolve("dicom/0/queues/" + queue)).isEmptyDirectory());
    }
  }

  /** A file's bytes after its header. */
  static byte[] dataSet(Path file) throws IOException {
    try (var in = new BufferedInputStream(Files.newInputStream(file))) {
      InstanceHeader.read(in);
      return in.readAllBytes();
    }
  }

  /** What a storescp has written, by SOP Instance UID. */
  static Map<String, Path> archived(Path folder) {
    Map<String, Path> byUid = new HashMap<>();
    files(folder)
        .forEach(file -> byUid.put(file.getFileName().toString().split("\\.", 2)[1], file));
    return byUid;
  }
}
