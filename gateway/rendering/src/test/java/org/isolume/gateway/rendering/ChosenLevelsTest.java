package org.isolume.gateway.rendering;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.isolume.core.render.Frame;
import org.isolume.gateway.dicomio.Dicom;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.PixelLevels;
import org.isolume.gateway.dicomio.ReadLimits;
import org.isolume.gateway.dicomio.pixels.PixelData;
import org.isolume.testing.Needs;
import org.isolume.v1.RenderImageResponse;
import org.junit.jupiter.api.Test;

/** The levels of images that give the renderer no window, or samples out of their range. */
class ChosenLevelsTest {
  @Test
  void aLossyDecodersOvershootStaysWhite() throws IOException {
    Path file =
        Needs.checkout().resolve("gateway/rendering/src/test/resources/cases/j2k_overshoot.dcm");
    Frame frame =
        new PixelData(DicomFile.read(Files.readAllBytes(file), ReadLimits.WHOLE)).frame(0);
    int[] stored =
        ByteBuffer.wrap(frame.data())
            .order(ByteOrder.LITTLE_ENDIAN)
            .asCharBuffer()
            .chars()
            .toArray();
    assertThat(IntStream.of(stored).max()).hasValue(4095);
    PixelLevels picture = Renderings.render(Renderings.request(Files.readAllBytes(file)));
    assertThat(
            IntStream.range(0, stored.length)
                .filter(i -> stored[i] == 4095)
                .map(i -> picture.at(i % 64, i / 64)))
        .containsOnly(255);
  }

  @Test
  void aDeepImageWithNoWindowGetsOneAndSaysSo() {
    RenderImageResponse reply =
        Renderings.reply(
            Renderings.request(Dicom.gray(64, 4, 1, 16, false, (x, y) -> 1000 + 10 * x))
                .setStrict(true));
    assertThat(Renderings.levels(reply).at(0, 0)).isZero();
    assertThat(Renderings.levels(reply).at(63, 0)).isEqualTo(255);
    assertThat(reply.getNotesList()).anyMatch(note -> note.contains("one was chosen"));
  }

  @Test
  void eightBitsThatAreNotFlatAndAUniformPatchKeepTheirLevels() {
    assertThat(Renderings.render(Dicom.gray(64, 4, (x, y) -> 100 + x)).at(5, 0)).isEqualTo(105);
    assertThat(Renderings.render(Dicom.gray(8, 8, 1, 12, false, (x, y) -> 1365)).at(5, 0))
        .isEqualTo(85);
  }
}
