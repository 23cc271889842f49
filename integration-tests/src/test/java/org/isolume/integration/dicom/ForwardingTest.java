package org.isolume.integration.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.gateway.dicomio.DicomFile.DEFLATED;
import static org.isolume.gateway.dicomio.DicomFile.EXPLICIT_LITTLE_ENDIAN;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.isolume.cli.Cli;
import org.isolume.core.Text;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.DimseStatus;
import org.isolume.gateway.dicomio.InstanceHeader;
import org.isolume.gateway.dicomio.ReadLimits;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Dcmtk;
import org.isolume.testing.Listener;
import org.isolume.testing.Needs;
import org.isolume.testing.Orthanc;
import org.isolume.testing.Programs;
import org.isolume.v1.Role;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Instances on their way from storescu and STOW-RS to Orthanc and storescp. */
class ForwardingTest {
  private static final int LIMIT_MIB = 2;

  @TempDir static Path folder;
  private static final List<AutoCloseable> RUNNING = new ArrayList<>();
  private static Orthanc orthanc;
  private static Product product;
  private static Path data;
  private static Path archive;
  private static int port;

  @BeforeAll
  static void start() throws IOException {
    data = folder.resolve("data");
    archive = folder.resolve("archive");
    orthanc = new Orthanc(folder.resolve("orthanc"));
    RUNNING.add(orthanc);
    int archivePort = Listener.freePort();
    RUNNING.add(Dcmtk.archive(archive, archivePort));
    String config =
        Text.format(
            """
            {"destinations": [{"name": "orthanc", "address": "%s"}, {"name": "web", "address": "%s"},
                              {"name": "archive", "address": "ARCHIVE@127.0.0.1:%d"}],
             "routes": [{"calledAeTitle": "BOTH", "destinations": ["orthanc", "archive"]},
                        {"calledAeTitle": "WEB", "destinations": ["web"]},
                        {"destinations": ["archive"]}],
             "allowedCallers": ["STORESCU@127.0.0.0/8", "ECHOSCU", "ISOLUME", "FAR@192.0.2.1"]}
            """,
            orthanc.address(), orthanc.dicomWeb(), archivePort);
    Path file = Files.writeString(folder.resolve("dicom.json"), config);
    product = Product.start(data, "--dicom-config", file, "--dicom-max-mib", LIMIT_MIB);
    RUNNING.add(0, product);
    port = Rig.port(product);
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable each : RUNNING) {
      each.close();
    }
  }

  @Test
  void everySampleThatStorescuCanSendArrivesIdentical(@TempDir Path scratch) throws IOException {
    Path samples = samples(scratch);
    Object[] send = {
      "-xf", samples + ".cfg", "Samples", "--no-halt", "+sd", samples, "-aec", "BOTH"
    };
    Path direct = scratch.resolve("direct");
    int directPort = Listener.freePort();
    Listener reference = Dcmtk.archive(direct, directPort);
    try (reference) {
      Dcmtk.store(directPort, send);
    }
    Dcmtk.store(port, send);
    Rig.awaitEmpty(data, "archive", "orthanc");

    Map<String, Path> sent = Rig.archived(direct);
    Map<String, Path> forwarded = Rig.archived(archive);
    assertThat(sent).hasSizeGreaterThan(60);
    assertThat(forwarded).containsKeys(sent.keySet().toArray(String[]::new));
    for (String uid : sent.keySet()) {
      assertThat(Rig.dataSet(forwarded.get(uid))).as(uid).isEqualTo(Rig.dataSet(sent.get(uid)));
    }
    List<String[]> inOrthanc =
        python("compare", samples, orthanc.storage())
            .lines()
            .map(line -> line.split("\t"))
            .toList();
    assertThat(inOrthanc).hasSize(sent.size());
    assertThat(inOrthanc).allSatisfy(row -> assertThat(row[0]).as(row[1]).isEqualTo("same"));
    assertThat(inOrthanc.stream().map(row -> row[2]).distinct()).hasSizeGreaterThanOrEqualTo(11);
    assertThat(inOrthanc.stream().map(row -> row[3]).distinct()).hasSizeGreaterThanOrEqualTo(12);
  }

  @Test
  void stowKeepsTheBytesOfEachFilesDataSet() throws IOException {
    Path samples = Rig.pydicomSamples();
    // The header of rtplan.dcm names another instance than its data set does.
    for (String name :
        List.of(
            "JPEG2000.dcm",
            "MR_small_bigendian.dcm",
            "rtplan.dcm",
            "../charset_files/chrH32.dcm")) {
      byte[] file = Files.readAllBytes(samples.resolve(name));
      String uid = DicomFile.read(file, ReadLimits.HEADER).dataSet().text("SOPInstanceUID");
      HttpResponse<String> response = Rig.stow(product, "", file);
      assertThat(response.statusCode()).isEqualTo(200);
      assertThat(response.body()).contains("\"00081199\"", '"' + uid + '"');
      Rig.awaitEmpty(data, "archive");
      assertThat(Rig.dataSet(Rig.archived(archive).get(uid)))
          .isEqualTo(Rig.dataSet(samples.resolve(name)));
    }
  }

  @Test
  void stowSaysWhichPartsFailed() {
    DataSet good = Rig.image();
    DataSet cut = Rig.image();
    byte[] whole = Rig.bytes(cut);
    byte[] truncated = Arrays.copyOf(whole, whole.length - 100);
    HttpResponse<String> mixed = Rig.stow(product, "", truncated, new byte[300], Rig.bytes(good));
    assertThat(mixed.statusCode()).isEqualTo(202);
    assertThat(mixed.body())
        .containsSubsequence(
            "00081198",
            "cut short",
            uid(cut),
            "49152",
            "00081199",
            uid(good),
            "0008119A",
            "not a DICOM file");
    assertThat(Rig.stow(product, "/1.2.3", whole).statusCode()).isEqualTo(409);
    Rig.awaitEmpty(data, "archive");
    assertThat(Rig.archived(archive)).containsKey(uid(good)).doesNotContainKey(uid(cut));
    assertThat(Rig.stow(product, "/" + cut.text("StudyInstanceUID"), whole).statusCode())
        .isEqualTo(200);
  }

  @Test
  void stowNeedsARoleAndAWholeMultipartBody() {
    String multipart = "multipart/related; type=\"application/dicom\"; boundary=\"a b\"";
    assertThat(post(Role.ROLE_VIEWER, multipart, "--a b--").statusCode()).isEqualTo(403);
    assertThat(post(Role.ROLE_PHYSICIST, "application/dicom", "").statusCode()).isEqualTo(415);
    assertThat(post(Role.ROLE_PHYSICIST, multipart, "--a b--").statusCode()).isEqualTo(400);
    assertThat(post(Role.ROLE_PHYSICIST, multipart, "--a b\r\n\r\nhalf").statusCode())
        .isEqualTo(400);
    HttpResponse<String> xml = post(Role.ROLE_PHYSICIST, multipart, "--a b\r\n\r\n<\r\n--a b--");
    assertThat(xml.statusCode()).isEqualTo(409);
    assertThat(xml.body())
        .contains("<DicomAttribute tag=\"00081197\" vr=\"US\"><Value number=\"1\">49152<");
  }

  @Test
  void aDicomWebDestinationGetsTheSameBytes(@TempDir Path scratch) throws IOException {
    Path file = Rig.write(scratch, Rig.image());
    assertThat(Dcmtk.store(port, "-aec", "WEB", file).status()).isZero();
    Rig.awaitEmpty(data, "web");
    byte[] sent = Files.readAllBytes(file);
    assertThat(orthanc.files()).anySatisfy(stored -> assertThat(stored).hasBinaryContent(sent));
  }

  @Test
  void badObjectsGetAFailureStatusAndTheGatewayGoesOn() throws IOException {
    DataSet image = Rig.image();
    InstanceHeader header =
        new InstanceHeader(Rig.SECONDARY_CAPTURE, uid(image), EXPLICIT_LITTLE_ENDIAN);
    byte[] whole = image.encode(EXPLICIT_LITTLE_ENDIAN);
    byte[] oversized =
        image
            .copy()
            .putBytes("PixelData", "OB", new byte[LIMIT_MIB << 20])
            .encode(EXPLICIT_LITTLE_ENDIAN);
    DataSet deep = image.copy();
    DataSet inner = deep;
    for (int depth = 0; depth < 33; depth++) {
      inner = inner.addItem("ContentSequence");
    }
    byte[] noise = new byte[5000];
    new Random(3).nextBytes(noise);

    assertRefused(header, Arrays.copyOf(whole, whole.length - 2), 0xC000, "cut short");
    DataSet tall =
        image
            .copy()
            .putNumbers("Rows", 65)
            .putNumbers("Columns", 64)
            .putNumbers("BitsAllocated", 8);
    assertRefused(header, tall.encode(EXPLICIT_LITTLE_ENDIAN), 0xC000, "pixel data is cut short");
    assertRefused(header, oversized, 0xA710, "limit of 2 MiB");
    assertRefused(
        new InstanceHeader(Rig.SECONDARY_CAPTURE, uid(image), DEFLATED),
        deflate(oversized),
        0xA710,
        "limit of 2 MiB");
    assertRefused(
        header, deep.encode(EXPLICIT_LITTLE_ENDIAN), 0xC000, "deeper than the limit of 32");
    assertRefused(header, noise, 0xC000, "");
    assertRefused(
        header, Rig.image().encode(EXPLICIT_LITTLE_ENDIAN), 0xA900, "not those of the request");
    Rig.awaitEmpty(data, "archive");
    assertThat(Rig.archived(archive)).doesNotContainKey(uid(image));
    assertThat(data.resolve("dicom/0/incoming")).isEmptyDirectory();

    assertThat(Rig.store(port, "STORESCU", header, whole)).isEqualTo(DimseStatus.SUCCESS);
    Rig.awaitEmpty(data, "archive");
    assertThat(Rig.dataSet(Rig.archived(archive).get(uid(image)))).isEqualTo(whole);
  }

  @Test
  void onlyAllowedCallersGetAnAssociation() {
    assertThat(Dcmtk.echo(port).status()).isZero();
    assertThat(Dcmtk.echo(port, "-aet", "STRANGER").err())
        .contains("Calling AE Title Not Recognized");
    assertThat(Dcmtk.echo(port, "-aet", "FAR").err()).contains("Calling AE Title Not Recognized");
    assertThat(Dcmtk.echo(port, "-aec", "ANOTHER").err())
        .contains("Called AE Title Not Recognized");
  }

  @Test
  void theEchoCommandTellsWhetherAPacsAnswers() {
    assertThat(Cli.run("dicom", "echo", orthanc.address()).out()).contains("answers");
    Cli.Result refused =
        Cli.run("dicom", "echo", "--ae-title", "STRANGER", "ISOLUME@127.0.0.1:" + port);
    assertThat(refused.status()).isEqualTo(3);
    assertThat(refused.err())
        .startsWith("isolume: Cannot associate")
        .contains("calling-AE-title-not-recognized");
  }

  private static void assertRefused(InstanceHeader header, byte[] dataSet, int code, String words)
      throws IOException {
    DimseStatus status = Rig.store(port, "STORESCU", header, dataSet);
    assertThat(status.code()).as(status.toString()).isEqualTo(code);
    assertThat(status.comment()).contains(words);
  }

  private static HttpResponse<String> post(Role role, String type, String body) {
    HttpRequest.Builder request = product.request(role, "/dicom-web/studies");
    return Product.send(
        request
            .header("Content-Type", type)
            .header("Accept", "application/dicom+xml")
            .POST(BodyPublishers.ofString(body)));
  }

  private static Path samples(Path scratch) throws IOException {
    Rig.pydicomSamples();
    Path samples = Files.createDirectory(scratch.resolve("samples"));
    python("prepare", samples);
    return samples;
  }

  private static String python(Object... words) {
    List<Object> command =
        new ArrayList<>(List.of(Needs.program("/usr/bin/python3"), Rig.script("samples.py")));
    command.addAll(List.of(words));
    Programs.Result result = Programs.run(command.toArray());
    assertThat(result.status()).as(result.err()).isZero();
    return result.out();
  }

  private static byte[] deflate(byte[] bytes) throws IOException {
    ByteArrayOutputStream deflated = new ByteArrayOutputStream();
    try (var out = new DeflaterOutputStream(deflated, new Deflater(Deflater.BEST_SPEED, true))) {
      out.write(bytes);
    }
    return deflated.toByteArray();
  }

  private static String uid(DataSet dataSet) {
    return dataSet.text("SOPInstanceUID");
  }
}
