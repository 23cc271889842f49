package org.isolume.integration.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.isolume.cli.Cli;
import org.isolume.core.Text;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.Dicom;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.DimseClient;
import org.isolume.gateway.dicomio.DimsePeer;
import org.isolume.gateway.dicomio.DimseStatus;
import org.isolume.gateway.dicomio.InstanceHeader;
import org.isolume.gateway.dicomio.PixelLevels;
import org.isolume.gateway.dicomio.SopClasses;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Dcmtk;
import org.isolume.testing.Eventually;
import org.isolume.testing.Listener;
import org.isolume.testing.Orthanc;
import org.isolume.v1.Role;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A sender and a PACS that are both Orthanc. The PACS limits its searches and checks its callers.
 */
class PacsHabitsTest {
  private static final int PORT = Listener.freePort();

  @TempDir static Path folder;
  private static Orthanc pacs;
  private static Orthanc sender;
  private static Product product;

  @BeforeAll
  static void start() throws IOException {
    String gateway = "\"gateway\": [\"ISOLUME\", \"127.0.0.1\", " + PORT + "]";
    pacs =
        new Orthanc(
            folder.resolve("pacs"),
            "\"LimitFindInstances\": 3, \"DicomModalities\": {" + gateway + "}");
    sender =
        new Orthanc(
            folder.resolve("sender"),
            "\"DicomAet\": \"CT1\", \"DicomModalities\": {" + gateway + "}");
    product =
        Product.start(
            folder.resolve("data"),
            "--dicom-port",
            PORT,
            "--pacs",
            pacs.address(),
            "--pacs-as-caller",
            "--pacs-web",
            pacs.dicomWeb(),
            "--web-relay",
            "--dicom-commit-for",
            "CT1@127.0.0.1:" + sender.dicomPort());
  }

  @AfterAll
  static void stop() {
    if (product != null) {
      product.close();
      pacs.close();
      sender.close();
    }
  }

  @Test
  void aSenderThatOffersLossyJpegFirstIsTakenUncompressedAndThePacsSeesItsTitle()
      throws IOException {
    Path ct = Rig.sample("ct.dcm");
    assertThat(Dcmtk.store(PORT, "-aet", "CT7", "-R", "+C", "-xy", ct).status()).isZero();
    Rig.awaitEmpty(folder.resolve("data"), "pacs");
    String id =
        rest(pacs, "/tools/lookup", InstanceHeader.read(ct).sopInstance())
            .getAsJsonArray()
            .get(0)
            .getAsJsonObject()
            .get("ID")
            .getAsString();
    assertThat(
            rest(pacs, "/instances/" + id + "/metadata?expand", "")
                .getAsJsonObject()
                .get("RemoteAET")
                .getAsString())
        .isEqualTo("CT7");
  }

  @ParameterizedTest
  @CsvSource({
    ".4.50 .4.70 .1, .4.70",
    ".4.201 .1, .1",
    ".4.203 .4.91, .4.91",
    ".4.50 .4.201, .4.201",
    ".4.50, .4.50",
    ".4.203, .4.203"
  })
  void whatIsLosslessAndCanBeDeliveredIsPreferred(String offered, String taken) throws IOException {
    String root = DicomFile.IMPLICIT_LITTLE_ENDIAN;
    var offer =
        new DimseClient.Offer(
            Rig.SECONDARY_CAPTURE,
            Stream.of(offered.split(" ")).map(ending -> root + ending).toList());
    try (var client =
        new DimseClient("CT1", new DimsePeer("ISOLUME", "127.0.0.1", PORT), null, List.of(offer))) {
      assertThat(client.accepted(DimseClient.Offer.of(Rig.SECONDARY_CAPTURE, root + taken)))
          .isTrue();
    }
  }

  @Test
  void aCommitmentSaysWhatThePacsHoldsAndNotWhatIsOnlyQueued() {
    DataSet stored = image();
    DataSet refused = image().put("SOPClassUID", "1.3.6.1.4.1.99999.1");
    DataSet neverSent = image();
    Rig.stow(product, "", Rig.bytes(stored), Rig.bytes(refused));
    String instances =
        Stream.of(stored, refused, neverSent)
            .map(each -> Text.format("[\"%s\", \"%s\"]", each.text("SOPClassUID"), uid(each)))
            .collect(Collectors.joining(","));
    String report =
        rest(
                sender,
                "/modalities/gateway/storage-commitment",
                "{\"DicomInstances\": [" + instances + "]}")
            .getAsJsonObject()
            .get("Path")
            .getAsString();
    Eventually.holds(
        () -> assertThat(rest(sender, report, "").toString()).doesNotContain("Pending"));
    JsonObject result = rest(sender, report, "").getAsJsonObject();
    assertThat(result.get("Success").toString())
        .contains(uid(stored))
        .doesNotContain(uid(refused), uid(neverSent));
    assertThat(result.getAsJsonArray("Failures").asList())
        .extracting(each -> each.getAsJsonObject().get("FailureReason").getAsInt())
        .containsExactly(0x0213, 0x0112);
    assertThat(
            Cli.run(
                    "dicom",
                    "queues",
                    "export",
                    "pacs",
                    "--out",
                    folder.resolve("out"),
                    "--remove",
                    "--data",
                    folder.resolve("data"))
                .status())
        .isZero();
  }

  @Test
  void aSenderWhoseAddressIsNotKnownIsToldSo() throws IOException {
    try (var client =
        new DimseClient(
            "CT2",
            new DimsePeer("ISOLUME", "127.0.0.1", PORT),
            null,
            List.of(DimseClient.Offer.plain(SopClasses.STORAGE_COMMITMENT)))) {
      assertThat(
              client
                  .requestCommitment(
                      new DataSet().put("TransactionUID", "1.2"), report -> DimseStatus.SUCCESS)
                  .toString())
          .contains("0124", "--dicom-commit-for");
    }
  }

  @Test
  void aSeriesPastThePacsLimitIsRenderedWholeAndItsMetadataIsCompressed() throws IOException {
    DataSet first = image();
    String series = seriesOf(first);
    store(
        IntStream.range(0, 7)
            .mapToObj(i -> first.copy().put("SOPInstanceUID", DataSet.newUid()))
            .toArray(DataSet[]::new));
    assertThat(
            get(series + "/rendered", "multipart/related; type=image/png")
                .body()
                .split("Content-Location:", -1))
        .hasSize(1 + 7);

    // The first has a stated length, and the second is streamed.
    DataSet wordy = image().put("TextValue", "word ".repeat(10));
    IntStream.range(0, 20_000)
        .forEach(i -> wordy.addItem("ContentSequence").put("CodeMeaning", "item " + i));
    store(wordy);
    for (String path : List.of(series + "/metadata", seriesOf(wordy) + "/metadata")) {
      var zipped =
          Product.send(
              product.request(Role.ROLE_CLINICIAN, path).header("Accept-Encoding", "gzip, br"),
              HttpResponse.BodyHandlers.ofByteArray());
      String plain = get(path, "*/*").body();
      assertThat(zipped.headers().allValues("Content-Encoding")).containsExactly("gzip");
      assertThat(zipped.body().length).isLessThan(plain.length() / 3);
      assertThat(new GZIPInputStream(new ByteArrayInputStream(zipped.body()))).hasContent(plain);
    }
  }

  @Test
  void aUidWithLettersAndAViewportOfOneSideAreRenderedAndADisplayIsNeverIgnored() {
    DataSet image = image().put("SOPInstanceUID", "1.2.abc-7");
    store(image);
    String path = seriesOf(image) + "/instances/" + uid(image);
    var answer =
        Product.send(
            product
                .request(Role.ROLE_VIEWER, path + "/rendered?viewport=256,")
                .header("Accept", "image/png"),
            HttpResponse.BodyHandlers.ofByteArray());
    assertThat(PixelLevels.ofImage(answer.body()).height()).isEqualTo(128);
    for (String route : List.of("/thumbnail", "/frames/1", "")) {
      var refusal = get(path + route + "?display=left", "*/*");
      assertThat(refusal.statusCode()).isEqualTo(400);
      assertThat(refusal.body()).contains("/rendered");
    }
  }

  @Test
  void aStateWithAnImageMissingRendersTheRestAndNamesIt() {
    DataSet missing = image();
    DataSet present = missing.copy().put("SOPInstanceUID", DataSet.newUid());
    DataSet state = Dicom.state(missing);
    Dicom.refer(state.item("ReferencedSeriesSequence").orElseThrow(), present);
    store(present, state);
    String path = seriesOf(state) + "/instances/" + uid(state) + "/rendered";
    for (String accept : List.of("image/png", "multipart/related; type=image/png")) {
      var answer = get(path, accept);
      assertThat(answer.statusCode()).isEqualTo(200);
      assertThat(answer.headers().firstValue("Warning").orElseThrow()).contains(uid(missing));
    }
    assertThat(get(path + "?strict=true", "image/png").statusCode()).isEqualTo(404);
  }

  private static DataSet image() {
    return Dicom.gray(16, 8, (x, y) -> 16 * x);
  }

  private static String uid(DataSet instance) {
    return instance.text("SOPInstanceUID");
  }

  private static String seriesOf(DataSet instance) {
    return "/dicom-web/studies/"
        + instance.text("StudyInstanceUID")
        + "/series/"
        + instance.text("SeriesInstanceUID");
  }

  private static void store(DataSet... instances) {
    assertThat(
            Rig.stow(product, "", Stream.of(instances).map(Rig::bytes).toArray(byte[][]::new))
                .statusCode())
        .isEqualTo(200);
    Rig.awaitEmpty(folder.resolve("data"), "pacs");
  }

  private static HttpResponse<String> get(String path, String accept) {
    return Product.send(product.request(Role.ROLE_CLINICIAN, path).header("Accept", accept));
  }

  /** Orthanc's own API: a POST, or with no body a GET. */
  private static JsonElement rest(Orthanc orthanc, String path, String body) {
    var request = HttpRequest.newBuilder(URI.create(orthanc.dicomWeb()).resolve(path));
    var answer =
        Product.send(
            body.isEmpty() ? request : request.POST(HttpRequest.BodyPublishers.ofString(body)));
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return JsonParser.parseString(answer.body());
  }
}
