package org.isolume.gateway.rendering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.isolume.gateway.rendering.Renderings.assertRefused;
import static org.isolume.gateway.rendering.Renderings.levels;
import static org.isolume.gateway.rendering.Renderings.render;
import static org.isolume.gateway.rendering.Renderings.reply;
import static org.isolume.gateway.rendering.Renderings.request;

import com.google.protobuf.ByteString;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.Dicom;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.PixelLevels;
import org.isolume.gateway.dicomio.ReadLimits;
import org.isolume.testing.Dcmtk;
import org.isolume.v1.InstanceSource;
import org.isolume.v1.RenderImageRequest;
import org.isolume.v1.RenderImageResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Images and states that could be shown wrongly, or uselessly, without a word. */
class MisleadingPicturesTest {
  @TempDir Path folder;

  @Test
  void aStateOfAnotherPatientIsRefusedWithoutNamingEither() throws IOException {
    assertThatThrownBy(() -> reply(onCt("ct_state_other_patient")))
        .hasMessageContaining("different patients")
        .hasMessageNotContaining("TEST");
  }

  @ParameterizedTest
  @CsvSource({
    "OTHER, Test^Pattern, '', refused", "'', Other^Name, '', refused",
        "TEST, Test^Pattern, B, refused",
    "TEST, Other^Name, '', noted", "TEST, TEST^PATTERN^^^, A, drawn", "'', Test^Pattern, '', drawn"
  })
  void theIdDecidesWhosePatientItIsAndWithoutOneTheName(
      String id, String name, String issuer, String outcome) {
    DataSet image = Dicom.gray(256, 2, (x, y) -> x).put("IssuerOfPatientID", "A");
    RenderImageRequest.Builder request =
        request(
            image,
            Dicom.state(image)
                .put("PatientID", id)
                .put("PatientName", name)
                .put("IssuerOfPatientID", issuer));
    if (outcome.equals("refused")) {
      assertRefused(request, "different patients");
    } else {
      assertThat(notes(reply(request)).contains("another name")).isEqualTo(outcome.equals("noted"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"jpeg_jfif_labelled_rgb", "j2k_mct_labelled_ybr_full"})
  void aStreamThatContradictsItsHeaderIsFollowed(String name) throws IOException {
    RenderImageResponse reply = reply(request(sample(name)));
    List<Integer> red = levels(reply).color(2, 2);
    assertThat(red.get(0)).isGreaterThanOrEqualTo(253);
    assertThat(red.subList(1, 3)).allMatch(level -> level <= 2);
    assertThat(notes(reply)).contains("contradicts PhotometricInterpretation");
  }

  @Test
  void anRgbJpegLabelledYbrIsNotConverted() throws IOException {
    Path plain =
        Dicom.write(
            folder.resolve("plain.dcm"), Dicom.rgb(16, 16, (x, y) -> x % 3 == 0 ? 200 : 30));
    DicomFile coded =
        DicomFile.read(
            Files.readAllBytes(
                Dcmtk.convert("dcmcjpeg", "+eb", "+cr", plain, folder.resolve("coded.dcm"))),
            ReadLimits.WHOLE);
    assertThat(notes(reply(request(coded.toBytes())))).doesNotContain("contradicts");
    coded.dataSet().put("PhotometricInterpretation", "YBR_FULL_422");
    RenderImageResponse reply = reply(request(coded.toBytes()));
    assertThat(levels(reply).color(8, 8)).containsExactly(200, 30, 30);
    assertThat(notes(reply)).contains("decodes to RGB");
  }

  @Test
  void anAllButFlatPictureSaysWhyAndTheAutomaticWindowMendsIt() throws IOException {
    assertThat(notes(reply(onCt("ct_state_no_voi"))))
        .contains("all but flat", "the state has no VOI");
    RenderImageRequest.Builder narrow = request(sample("cr_voi_lut_narrow"));
    assertThat(notes(reply(narrow))).contains("all but flat", "hardly separates");
    RenderImageResponse automatic = reply(narrow.setWindow(Windows.parse("auto")));
    assertThat(levels(automatic).samples()).contains(0, 255);
    assertThat(notes(automatic)).doesNotContain("flat");
    assertThat(notes(reply(request(sample("ct"))))).doesNotContain("flat");
    assertThat(notes(reply(request(Dicom.gray(8, 8, (x, y) -> 77))))).doesNotContain("flat");
  }

  @Test
  void theAutomaticWindowLeavesOutPaddingAndAHotPixel() {
    DataSet image =
        Dicom.gray(101, 100, 1, 16, true, (x, y) -> y < 50 ? -2000 : x == 7 && y == 70 ? 30_000 : x)
            .putNumbersAs("PixelPaddingValue", "US", 65_536 - 2000);
    assertThat(render(request(image).setWindow(Windows.parse("auto"))).at(50, 80))
        .isCloseTo(128, within(2));
  }

  @Test
  void aWindowIsChosenByItsNumberOrItsName() {
    DataSet image =
        Dicom.gray(256, 2, (x, y) -> x)
            .putNumbers("WindowCenter", 128, 50)
            .putNumbers("WindowWidth", 256, 20)
            .put("WindowCenterWidthExplanation", "SOFT", "LUNG");
    assertThat(reply(request(image)).getWindowsList())
        .hasSize(2)
        .last()
        .asString()
        .startsWith("2 LUNG: centre 50");
    assertThat(render(image).at(70, 0)).isEqualTo(70);
    assertThat(render(request(image).setWindow(Windows.parse("2"))).at(70, 0)).isEqualTo(255);
    assertThat(render(request(image).setWindow(Windows.parse("lung"))).at(70, 0)).isEqualTo(255);
    assertRefused(request(image).setWindow(Windows.parse("3")), "On offer: 1 SOFT");
  }

  @Test
  void aStatesGraphicsCanBeTakenWithoutItsGrays() {
    DataSet image = Dicom.window(Dicom.gray(256, 8, (x, y) -> x), 50, 20);
    DataSet state =
        Dicom.overlay(
                Dicom.state(image).put("PresentationLUTShape", "INVERSE"),
                "6000",
                1,
                1,
                8,
                1,
                0xFF,
                0)
            .putAs("60001001", "CS", "MARKS");
    PixelLevels picture = render(request(image, state).setGraphicsOnly(true));
    assertThat(List.of(picture.at(3, 0), picture.at(3, 4), picture.at(70, 4)))
        .containsExactly(255, 0, 255);
    assertThat(render(image, state).at(70, 4)).isEqualTo(185);
  }

  @Test
  void monochrome2WithAnInverseShapeIsListed() throws IOException {
    assertThat(reply(request(sample("dx_mono2_inverse"))).getNotAppliedList())
        .singleElement()
        .asString()
        .contains("INVERSE contradicts");
  }

  @Test
  void anEmptyModalityLutItemIsTakenToBeAbsent() throws IOException {
    RenderImageResponse reply = reply(request(sample("empty_modality_lut_item")).setStrict(true));
    assertThat(levels(reply).farthestFrom(render(request(sample("ct"))))).isZero();
    assertThat(notes(reply)).contains("ModalityLUTSequence is empty");
  }

  @Test
  void aPseudoColourStatesProfileIsApplied() throws IOException {
    assertThat(reply(onCt("ct_state_pseudo").setStrict(true)).getAppliedList())
        .anyMatch(stage -> stage.startsWith("ICC profile"));
    DataSet image = Dicom.gray(256, 2, (x, y) -> x);
    DataSet state = Dicom.palette(Dicom.state(image).put("SOPClassUID", Dicom.PSEUDO_COLOR));
    state.putBytes("ICCProfile", "OB", ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData());
    // Half of the light is level 188 of sRGB.
    assertThat(render(image, state).color(128, 0)).allMatch(level -> Math.abs(level - 188) <= 2);
  }

  @Test
  void twelveBitJpegIsWithinALevelOfDcmtk() throws IOException {
    Path file = Files.write(folder.resolve("jpeg.dcm"), sample("jpeg_12_bit"));
    PixelLevels theirs =
        PixelLevels.ofPnm(
            Dcmtk.convert("dcmj2pnm", "+Ww", 2048, 4096, file, folder.resolve("theirs.pgm")));
    assertThat(
            render(request(sample("jpeg_12_bit")).setWindow(Windows.parse("2048,4096")))
                .farthestFrom(theirs))
        .isLessThanOrEqualTo(1);
  }

  private static RenderImageRequest.Builder onCt(String state) throws IOException {
    return request(sample("ct"))
        .setState(InstanceSource.newBuilder().setContent(ByteString.copyFrom(sample(state))));
  }

  private static String notes(RenderImageResponse reply) {
    return String.join(" ", reply.getNotesList());
  }

  private static byte[] sample(String name) throws IOException {
    try (InputStream in =
        MisleadingPicturesTest.class.getResourceAsStream("/cases/" + name + ".dcm")) {
      return in.readAllBytes();
    }
  }
}
