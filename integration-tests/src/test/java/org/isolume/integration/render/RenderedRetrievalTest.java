package org.isolume.integration.render;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.isolume.cli.Cli;
import org.isolume.cli.common.CalibrationFolder;
import org.isolume.core.Text;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.Dicom;
import org.isolume.gateway.dicomio.Multipart;
import org.isolume.gateway.dicomio.PixelLevels;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Dcmtk;
import org.isolume.testing.Needs;
import org.isolume.testing.Orthanc;
import org.isolume.testing.Programs;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.RecordCalibrationRequest;
import org.isolume.v1.Role;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The gateway in front of Orthanc. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RenderedRetrievalTest {
  private static final String MULTIPART = "multipart/related; type=\"image/png\"";

  private final DataSet image = Dicom.gray(256, 8, 2, 8, false, (x, y) -> y < 8 ? x : 255 - x);
  private final DataSet state = Dicom.state(image).put("PresentationLUTShape", "INVERSE");
  private final DataSet twelveBit = Dicom.gray(64, 64, 1, 12, false, (x, y) -> 64 * x);
  private final DataSet photo = Dicom.rgb(4, 4, (x, y) -> 128);
  private final DataSet large = Dicom.gray(1024, 512, 10, 12, false, (x, y) -> y / 512 * 400);
  private final DataSet ct = Dicom.place(Dicom.gray(16, 16, (x, y) -> 100), 0, 1);
  private final DataSet pet = Dicom.place(Dicom.gray(4, 4, (x, y) -> 200), 1, 4);
  private final DataSet fusion = Dicom.blending(ct, List.of(pet), 0.5);
  private final List<AutoCloseable> running = new ArrayList<>();
  private Product product;
  private Path calibration;
  private String display;

  @BeforeAll
  void start(@TempDir Path folder) throws IOException {
    Orthanc orthanc = new Orthanc(Files.createDirectory(folder.resolve("orthanc")));
    running.add(orthanc);
    Dicom.area(state).put("PresentationSizeMode", "TRUE SIZE");
    Path jpeg =
        Dcmtk.convert(
            "dcmcjpeg",
            "+ee",
            "+un",
            "-W",
            Dicom.write(folder.resolve("plain.dcm"), twelveBit),
            folder.resolve("jpeg.dcm"));
    Programs.Result stored =
        Dcmtk.store(
            orthanc.dicomPort(),
            "-aec",
            "ORTHANC",
            "-xx",
            jpeg,
            Dicom.write(folder.resolve("image.dcm"), image),
            Dicom.write(folder.resolve("state.dcm"), state),
            Dicom.write(folder.resolve("large.dcm"), large),
            Dicom.write(folder.resolve("ct.dcm"), ct),
            Dicom.write(folder.resolve("pet.dcm"), pet),
            Dicom.write(folder.resolve("fusion.dcm"), fusion),
            Dicom.write(folder.resolve("photo.dcm"), photo));
    assertThat(stored.status()).as(stored.err()).isZero();
    product = Product.start(folder.resolve("data"), "--pacs-web", orthanc.dicomWeb());
    running.add(0, product);
    calibration = folder.resolve("calibration");
    Cli.run("profile", Needs.checkout().resolve("examples/readings.csv"), "--out", calibration);
    display =
        InventoryGrpc.newBlockingStub(product.inside())
            .saveDisplay(FleetDisplay.newBuilder().setName("Left").build())
            .getId();
    HistoryGrpc.newBlockingStub(product.inside())
        .recordCalibration(
            RecordCalibrationRequest.newBuilder()
                .setDisplayId(display)
                .setCalibration(CalibrationFolder.read(calibration).toBuilder().clearFiles())
                .build());
  }

  @AfterAll
  void stop() throws Exception {
    for (AutoCloseable each : running) {
      each.close();
    }
  }

  @Test
  void anImageComesAsPValuesAndSaysThatItHasMoreFrames() {
    HttpResponse<byte[]> answer = get(path(image) + "/rendered", "*/*");
    assertThat(picture(answer).at(10, 0)).isEqualTo(10);
    assertThat(header(answer, "Isolume-Values")).isEqualTo("P-Values");
    assertThat(header(answer, "Warning")).startsWith("299 ").contains("first of several frames");
  }

  @Test
  void aDisplayGetsItsOwnDriveLevels() throws IOException {
    HttpResponse<byte[]> answer =
        get(path(image) + "/frames/1/rendered?display=" + display, "image/png");
    assertThat(Files.readAllLines(calibration.resolve("lut.csv")).get(101))
        .startsWith("100," + picture(answer).at(100, 0) + ",");
    assertThat(header(answer, "Isolume-Values")).isEqualTo("drive levels");
    assertThat(header(answer, "Warning")).contains("not fit to read on");
  }

  @Test
  void aDisplayGoesByItsNameTooAndStrictRefusesOneThatIsNotFit() {
    assertThat(
            picture(get(path(image) + "/rendered?display=left", "image/png"))
                .farthestFrom(
                    picture(get(path(image) + "/rendered?display=" + display, "image/png"))))
        .isZero();
    HttpResponse<byte[]> strict =
        get(path(image) + "/rendered?strict=true&display=Left", "image/png");
    assertThat(strict.statusCode()).isEqualTo(400);
    assertThat(new String(strict.body(), UTF_8)).contains("not fit to read on");
  }

  @Test
  void framesOfALargeImageComeOneByOneAndSayWhereTheyAre() throws IOException {
    HttpResponse<byte[]> answer =
        get(path(large) + "/frames/10,3/rendered?window=2000,4000,linear-exact", MULTIPART);
    assertThat(parts(answer)).extracting(part -> part.at(5, 5)).containsExactly(230, 51);
    String location =
        new String(answer.body(), UTF_8)
            .lines()
            .filter(line -> line.startsWith("Content-Location: "))
            .toList()
            .get(1)
            .substring("Content-Location: ".length());
    assertThat(picture(get(location, "image/png")).at(5, 5)).isEqualTo(51);
  }

  @Test
  void theCommandSendsOneFrameOfALargeFile(@TempDir Path folder) {
    Path out = folder.resolve("out.png");
    Cli.Result result =
        Cli.run(
            "render",
            Dicom.write(folder.resolve("large.dcm"), large),
            "--frame",
            3,
            "--window",
            "2000,4000",
            "--out",
            out);
    assertThat(result.out()).as(result.err()).contains("frame 3 of 10");
    assertThat(PixelLevels.ofPng(out).at(5, 5)).isEqualTo(51);
  }

  @Test
  void aBlendingStateFetchesBothOfItsSets() {
    assertThat(picture(get(path(fusion) + "/rendered", "image/png")).color(8, 8).subList(0, 2))
        .containsExactly(150, 114);
  }

  @Test
  void aPhotographOnADisplayKnownOnlyByItsGraysSaysWhatWasAssumed() {
    HttpResponse<byte[]> answer = get(path(photo) + "/rendered?display=" + display, "image/png");
    assertThat(picture(answer).channels()).isEqualTo(3);
    assertThat(header(answer, "Warning"))
        .contains("only its grays were measured", "taken to be sRGB");
  }

  @Test
  void aStateStandsForEveryFrameThatItRefersTo() throws IOException {
    assertThat(parts(get(path(state) + "/rendered", MULTIPART)))
        .extracting(part -> part.at(10, 0))
        .containsExactly(245, 10);
    HttpResponse<byte[]> named =
        get(
            path(image)
                + "/frames/2/rendered?presentationUID="
                + state.text("SOPInstanceUID")
                + "&presentationSeriesUID="
                + state.text("SeriesInstanceUID"),
            "image/*");
    assertThat(picture(named).at(10, 0)).isEqualTo(10);
    assertThat(header(named, "Warning")).contains("Not applied: Size mode");
  }

  @Test
  void aStudyGivesItsImagesAndNamesWhatItLeavesOut() throws IOException {
    HttpResponse<byte[]> study = get(path(image).replaceAll("/series.*", "/rendered"), MULTIPART);
    assertThat(parts(study)).hasSize(2);
    assertThat(header(study, "Warning")).contains(state.text("SOPInstanceUID"));
    assertThat(parts(get(path(photo).replaceAll("/instances.*", "/rendered"), MULTIPART)))
        .hasSize(1);
  }

  @Test
  void twelveBitJpegIsDecodedHere() {
    HttpResponse<byte[]> answer = get(path(twelveBit) + "/rendered", "image/png");
    assertThat(picture(answer).at(32, 32)).isCloseTo(128, within(2));
    assertThat(header(answer, "Isolume-Applied")).contains("12 bits unsigned, lossy JPEG");
  }

  @Test
  void windowViewportAndJpegWork() {
    PixelLevels cut =
        picture(
            get(
                path(image) + "/rendered?viewport=100,100,50,0,-100,8&window=100,100,linear-exact",
                "image/png"));
    assertThat(List.of(cut.width(), cut.height(), cut.at(99, 0), cut.at(49, 0)))
        .containsExactly(100, 8, 0, 128);
    HttpResponse<byte[]> jpeg = get(path(image) + "/rendered?quality=95", "image/jpeg");
    assertThat(header(jpeg, "Content-Type")).isEqualTo("image/jpeg");
    assertThat(picture(jpeg).at(100, 4)).isCloseTo(100, within(2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "/rendered?window=1,2 | 400", "/rendered?window=1,0,linear | 400",
            "/rendered?viewport=0,5 | 400", "/rendered?viewport=60000,60000,0,0,8,8 | 400",
            "/rendered?quality=101 | 400",
        "/rendered?dispaly=x | 400", "/rendered?presentationUID=1.2 | 400",
            "/frames/3/rendered | 400", "/frames/x/rendered | 400", "x~y/rendered | 400",
        "/rendered?display=nobody | 404", ".9/rendered | 404", "/rendered?accept=text/html | 406"
      })
  void aFaultyRequestGetsItsStatus(String ending, int status) {
    assertThat(get(path(image) + ending, "image/png").statusCode()).isEqualTo(status);
  }

  @Test
  void nobodySeesAnImageWithoutSigningIn() {
    assertThat(
            Product.send(HttpRequest.newBuilder(product.http(path(image) + "/rendered")))
                .statusCode())
        .isEqualTo(401);
  }

  @Test
  void theCommandRendersForADisplayThroughTheGateway(@TempDir Path folder) {
    Path out = folder.resolve("out.png");
    Cli.Result result =
        Cli.run(
            "render",
            Dicom.write(folder.resolve("image.dcm"), image),
            "--display",
            display,
            "--out",
            out,
            "--server",
            product.grpc(),
            "--token",
            product.token(Role.ROLE_VIEWER));
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(
            PixelLevels.ofPng(out)
                .farthestFrom(
                    picture(get(path(image) + "/rendered?display=" + display, "image/png"))))
        .isZero();
  }

  @Test
  void patternsAreServedAsPictures() {
    HttpResponse<byte[]> daily = get("/patterns/daily?width=640&height=480&seed=5", "image/png");
    assertThat(List.of(picture(daily).width(), picture(daily).height())).containsExactly(640, 480);
    assertThat(header(daily, "Isolume-Seed")).isEqualTo("5");
  }

  private HttpResponse<byte[]> get(String path, String accept) {
    return Product.send(
        product.request(Role.ROLE_VIEWER, path).header("Accept", accept),
        HttpResponse.BodyHandlers.ofByteArray());
  }

  private static String path(DataSet instance) {
    return Text.format(
        "/dicom-web/studies/%s/series/%s/instances/%s",
        instance.text("StudyInstanceUID"),
        instance.text("SeriesInstanceUID"),
        instance.text("SOPInstanceUID"));
  }

  private static String header(HttpResponse<byte[]> answer, String name) {
    return answer.headers().firstValue(name).orElse("");
  }

  private static PixelLevels picture(HttpResponse<byte[]> answer) {
    assertThat(answer.statusCode()).as(new String(answer.body(), UTF_8)).isEqualTo(200);
    return PixelLevels.ofImage(answer.body());
  }

  private static List<PixelLevels> parts(HttpResponse<byte[]> answer) throws IOException {
    assertThat(answer.statusCode()).as(new String(answer.body(), UTF_8)).isEqualTo(200);
    Multipart body =
        new Multipart(
            new ByteArrayInputStream(answer.body()),
            Multipart.parameter(header(answer, "Content-Type"), "boundary").orElseThrow());
    List<PixelLevels> parts = new ArrayList<>();
    while (body.next().isPresent()) {
      parts.add(PixelLevels.ofImage(body.readAllBytes()));
    }
    return parts;
  }
}
