package org.isolume.gateway.rendering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.gateway.rendering.Renderings.render;
import static org.isolume.gateway.rendering.Renderings.request;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.Dicom;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.PixelLevels;
import org.isolume.gateway.dicomio.ReadLimits;
import org.isolume.testing.Dcmtk;
import org.isolume.testing.Needs;
import org.isolume.v1.InstanceSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgreementWithDcmtkTest {
  /** The pixel formats take turns, or with this are crossed with all the stages. */
  private static final boolean EXHAUSTIVE = System.getenv("ISOLUME_EXHAUSTIVE") != null;

  @TempDir Path folder;

  private enum Stored {
    UNSIGNED_8(8, false),
    UNSIGNED_12(12, false),
    SIGNED_16(16, true);

    final int bits;
    final boolean signed;

    Stored(int bits, boolean signed) {
      this.bits = bits;
      this.signed = signed;
    }

    int count() {
      return 1 << bits;
    }

    int min() {
      return signed ? -count() / 2 : 0;
    }
  }

  private enum Modality {
    NONE,
    RESCALE,
    FALLING_RESCALE,
    TABLE
  }

  private enum VoiKind {
    NONE,
    WINDOW,
    TABLE
  }

  private record Stages(Stored stored, String photometric, Modality modality, VoiKind voi) {
    static List<Stages> all() {
      List<Stages> all = new ArrayList<>();
      int round = 0;
      for (String photometric : List.of("MONOCHROME1", "MONOCHROME2")) {
        for (Modality modality : Modality.values()) {
          int turn = round++;
          for (VoiKind voi : VoiKind.values()) {
            List<Stored> formats =
                EXHAUSTIVE ? List.of(Stored.values()) : List.of(Stored.values()[turn++ % 3]);
            formats.forEach(stored -> all.add(new Stages(stored, photometric, modality, voi)));
          }
        }
      }
      return all;
    }

    /** Values over the whole range, in a shape that shows every turn. */
    DataSet image() {
      return Dicom.gray(
              80,
              52,
              1,
              stored.bits,
              stored.signed,
              (x, y) -> stored.min() + (y * 80 + x) * (stored.count() - 1) / (80 * 52 - 1))
          .put("PhotometricInterpretation", photometric);
    }

    void put(DataSet into, Supplier<DataSet> voiItem) {
      int low = stored.min();
      int span = stored.count();
      if (modality == Modality.TABLE) {
        Dicom.table(into, "ModalityLUTSequence", span / 2, low + span / 4, 12, Math::sqrt)
            .put("ModalityLUTType", "US");
        low = 0;
        span = 4096;
      } else if (modality != Modality.NONE) {
        boolean rising = modality == Modality.RESCALE;
        into.putNumbers("RescaleSlope", rising ? 2 : -1)
            .putNumbers("RescaleIntercept", rising ? -100 : 50)
            .put("RescaleType", "US");
        low = rising ? 2 * low - 100 : 50 - (low + span - 1);
        span *= rising ? 2 : 1;
      }
      if (voi == VoiKind.WINDOW) {
        Dicom.window(voiItem.get(), low + 0.4 * span, span / 3.0);
      } else if (voi == VoiKind.TABLE) {
        Dicom.table(
            voiItem.get(), "VOILUTSequence", span / 5, low + span / 3, 14, share -> share * share);
      }
    }
  }

  @Test
  void everyCombinationOfAStatesGrayscaleStagesIsWithinOneLevel() {
    SoftAssertions softly = new SoftAssertions();

    int turn = 0;
    for (Stages stages : Stages.all()) {
      // What the image says of itself must not get through.
      DataSet image =
          Dicom.window(stages.image(), 10, 20)
              .putNumbers("RescaleSlope", 3)
              .putNumbers("RescaleIntercept", 7);
      for (String shape : List.of("IDENTITY", "INVERSE", "table")) {
        turn++;
        DataSet state = Dicom.state(image).put("PresentationLUTShape", shape);
        stages.put(state, () -> state.addItem("SoftcopyVOILUTSequence"));
        if (shape.equals("table")) {
          Dicom.table(
              state.remove("PresentationLUTShape"),
              "PresentationLUTSequence",
              256,
              0,
              12,
              Math::sqrt);
        }
        state
            .putNumbers("ImageRotation", 90 * (turn % 4))
            .put("ImageHorizontalFlip", turn % 8 < 4 ? "N" : "Y");
        PixelLevels theirs =
            dcmp2pgm(
                "-p",
                Dicom.write(folder.resolve("state.dcm"), state),
                Dicom.write(folder.resolve("image.dcm"), image));
        softly
            .assertThat(render(image, state).farthestFrom(theirs))
            .as("%s %s", stages, shape)
            .isLessThanOrEqualTo(1);
      }
    }
    softly.assertAll();
  }

  @Test
  void everyCombinationOfAnImagesOwnStagesIsWithinOneLevel() {
    SoftAssertions softly = new SoftAssertions();
    for (Stages stages : Stages.all()) {
      DataSet image = stages.image();
      stages.put(image, () -> image);
      PixelLevels theirs = dcmp2pgm(Dicom.write(folder.resolve("image.dcm"), image));
      softly.assertThat(render(image).farthestFrom(theirs)).as("%s", stages).isLessThanOrEqualTo(1);
    }
    softly.assertAll();
  }

  @ParameterizedTest
  @CsvSource({"mlut_18.dcm, 1", "vlut_04.dcm, 1", "cplx_p02.dcm, 1", "cplx_p02.dcm, 2"})
  void theIheImagesAreWithinOneLevel(String name, int frame) throws IOException {
    Path image = Needs.shared("data/dicom/" + name);
    assertThat(
            render(request(Files.readAllBytes(image)).setFrame(frame))
                .farthestFrom(dcmp2pgm("-f", frame, image)))
        .isLessThanOrEqualTo(1);
  }

  /**
   * dcmp2pgm draws no overlays, and dcm2pnm knows no states, so the state's two are added to the
   * image.
   */
  @Test
  void allSixIheOverlaysAreDrawnAsDcm2pnmDrawsThem() throws IOException {
    Path image = Needs.shared("data/dicom/ovly_p01.dcm");
    Path state = Needs.shared("data/dicom/ovly_p01.pre");
    DataSet merged = DicomFile.read(Files.readAllBytes(image), ReadLimits.WHOLE).dataSet();
    DataSet planes = DicomFile.read(Files.readAllBytes(state), ReadLimits.WHOLE).dataSet();
    for (String group : List.of("6008", "600A")) {
      Dicom.overlay(merged, group, 1, 1, 512, 512)
          .putBytes(group + "3000", "OW", planes.bytes(group + "3000"));
    }
    PixelLevels ours =
        render(
            request(Files.readAllBytes(image))
                .setState(
                    InstanceSource.newBuilder()
                        .setContent(ByteString.copyFrom(Files.readAllBytes(state)))));
    assertThat(
            ours.farthestFrom(
                dcm2pnm("+O", 0, "+Omr", Dicom.write(folder.resolve("merged.dcm"), merged))))
        .isLessThanOrEqualTo(1);
    PixelLevels bare = dcmp2pgm("-p", state, image);
    assertThat(IntStream.range(0, 512 * 512).filter(i -> ours.samples()[i] != 255))
        .isNotEmpty()
        .allMatch(i -> Math.abs(ours.samples()[i] - bare.samples()[i]) <= 1);
  }

  /** dcmp2pgm treats every window as LINEAR. */
  @Test
  void aSigmoidWindowIsWithinOneLevelOfDcm2pnm() {
    DataSet image =
        Dicom.window(
                new Stages(Stored.UNSIGNED_12, "MONOCHROME1", Modality.NONE, VoiKind.NONE).image(),
                1500,
                900)
            .put("VOILUTFunction", "SIGMOID");
    assertThat(
            render(image)
                .farthestFrom(dcm2pnm("+Wi", 1, Dicom.write(folder.resolve("image.dcm"), image))))
        .isLessThanOrEqualTo(1);
  }

  private PixelLevels dcmp2pgm(Object... words) {
    return theirs("dcmp2pgm", words);
  }

  private PixelLevels dcm2pnm(Object... words) {
    return theirs("dcm2pnm", words);
  }

  private PixelLevels theirs(String program, Object... words) {
    return PixelLevels.ofPnm(
        Dcmtk.convert(
            program,
            Stream.concat(Arrays.stream(words), Stream.of(folder.resolve("theirs.pgm")))
                .toArray()));
  }
}
