package org.isolume.gateway.rendering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.gateway.rendering.Renderings.assertRefused;
import static org.isolume.gateway.rendering.Renderings.levels;
import static org.isolume.gateway.rendering.Renderings.render;
import static org.isolume.gateway.rendering.Renderings.reply;
import static org.isolume.gateway.rendering.Renderings.request;

import java.util.List;
import java.util.function.IntBinaryOperator;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.Dicom;
import org.isolume.gateway.dicomio.PixelLevels;
import org.isolume.v1.RenderImageRequest;
import org.junit.jupiter.api.Test;

/** PET of 4 mm over CT of 1 mm, in a palette whose red is the value and whose blue is the rest. */
class BlendingTest {
  private final DataSet ct = Dicom.place(Dicom.gray(40, 16, (x, y) -> 100), 1, 1);
  private final DataSet below = pet(0, (x, y) -> 20 * x);
  private final DataSet above = pet(4, (x, y) -> 20 * x + 80);

  @Test
  void thePaletteIsLaidOverTheGraysWhereThePatientsCoordinatesPutIt() {
    PixelLevels picture = render(blended(below, above));
    // Column 10 is halfway between the PET's third and fourth, and a quarter of the way up: 50 +
    // 20.
    assertThat(picture.color(10, 4)).containsExactly(mix(70), mix(128), mix(255 - 70));
    assertThat(picture.color(36, 4)).containsExactly(100, 100, 100);
    assertThat(reply(blended(below, above)).getNotesList())
        .anyMatch(note -> note.contains("shown alone"));
  }

  @Test
  void aSeriesThatIsStoredMirroredLandsInTheSamePlace() {
    List<DataSet> mirrored =
        List.of(pet(4, (x, y) -> 20 * (7 - x) + 80), pet(0, (x, y) -> 20 * (7 - x)));
    mirrored.forEach(
        slice ->
            slice
                .putNumbers("ImageOrientationPatient", -1, 0, 0, 0, 1, 0)
                .putNumbers(
                    "ImagePositionPatient", 28, 0, slice.numbers("ImagePositionPatient")[2]));
    assertThat(
            render(blended(mirrored.toArray(DataSet[]::new)))
                .farthestFrom(render(blended(below, above))))
        .isZero();
  }

  @Test
  void eachSetHasItsOwnWindow() {
    DataSet state = state(below, above);
    Dicom.window(state.items("BlendingSequence").get(0).addItem("SoftcopyVOILUTSequence"), 200, 10);
    Dicom.window(state.items("BlendingSequence").get(1).addItem("SoftcopyVOILUTSequence"), 20, 10);
    assertThat(render(with(state, below, above)).color(10, 4)).containsExactly(102, 51, 0);
  }

  @Test
  void nothingIsInventedWhereSlicesAreMissing() {
    RenderImageRequest.Builder far = blended(pet(-8, (x, y) -> 255), pet(8, (x, y) -> 255));
    assertThat(levels(reply(far)).color(10, 4)).containsExactly(100, 100, 100);
    assertRefused(far.setStrict(true), "no superimposed slice covers");
  }

  @Test
  void whatCannotBeAlignedOrIsNotThisPatientsIsRefused() {
    assertRefused(blended(below.copy().put("FrameOfReferenceUID", "1.9")), "frame of reference");
    assertRefused(blended(below.copy().put("PatientID", "OTHER")), "different patients");
    assertRefused(blended(below.copy().remove("ImagePositionPatient")), "ImagePositionPatient");
    assertRefused(blended(below, pet(0, (x, y) -> 1)), "same place");
    assertRefused(with(state(below), above), "does not refer");
    assertRefused(with(state(below)), "--superimposed");
    assertRefused(request(below, state(below)), "as an underlying one");
    DataSet registered = state(below);
    registered.addItem("ReferencedSpatialRegistrationSequence").put("StudyInstanceUID", "1.2");
    assertRefused(with(registered, below), "spatial registration");
  }

  private static int mix(int level) {
    return (int) Math.round(0.4 * level + 0.6 * 100);
  }

  private RenderImageRequest.Builder blended(DataSet... slices) {
    return with(state(slices), slices);
  }

  private RenderImageRequest.Builder with(DataSet state, DataSet... slices) {
    RenderImageRequest.Builder request = request(ct, state);
    for (DataSet slice : slices) {
      request.addSuperimposed(request(slice).getImage());
    }
    return request;
  }

  private DataSet state(DataSet... slices) {
    return Dicom.blending(ct, List.of(slices), 0.4);
  }

  private static DataSet pet(double z, IntBinaryOperator value) {
    return Dicom.place(Dicom.gray(8, 4, value), z, 4);
  }
}
