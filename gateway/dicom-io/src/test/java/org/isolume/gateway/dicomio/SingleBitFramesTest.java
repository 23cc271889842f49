package org.isolume.gateway.dicomio;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import org.isolume.gateway.dicomio.pixels.InstalledCodecs;
import org.isolume.gateway.dicomio.pixels.PixelData;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A segmentation of two frames of 5 by 3 bits, so that the second begins inside a byte. */
class SingleBitFramesTest {
  private static final int[] FRAMES = {0b101_1001_1100_0111, 0b010_0000_1111_0001};
  private static final int PIXELS = 15;

  @ParameterizedTest
  @ValueSource(strings = {"RLE of bytes", "RLE of packed bits", "deflated"})
  void eachEncodingIsDecodedAndConvertedToTheSameBits(String encoding) throws IOException {
    DataSet image = Dicom.gray(5, 3, 2, 1, false, (x, y) -> 0).putNumbers("BitsAllocated", 1);
    image
        .elements()
        .put(
            Dictionary.PIXEL_DATA,
            new Element.Fragments(
                List.of(new byte[0], coded(encoding, FRAMES[0]), coded(encoding, FRAMES[1]))));
    DicomFile file =
        new DicomFile(
            DicomFile.IMPLICIT_LITTLE_ENDIAN + (encoding.equals("deflated") ? ".8.1" : ".5"),
            image);
    assertThat(new PixelData(file).frame(1).data()).isEqualTo(cells(FRAMES[1]));

    ByteArrayOutputStream converted = new ByteArrayOutputStream();
    Transcoder.convert(
        new BufferedInputStream(new ByteArrayInputStream(file.toBytes())),
        DicomFile.EXPLICIT_LITTLE_ENDIAN,
        converted,
        new InstalledCodecs());
    byte[] bits =
        DicomFile.read(converted.toByteArray(), ReadLimits.WHOLE).dataSet().bytes("PixelData");
    assertThat(ByteBuffer.wrap(bits).order(ByteOrder.LITTLE_ENDIAN).getInt())
        .isEqualTo(FRAMES[0] | FRAMES[1] << PIXELS);
  }

  private static byte[] cells(int frame) {
    byte[] cells = new byte[PIXELS];
    IntStream.range(0, PIXELS).forEach(i -> cells[i] = (byte) (frame >> i & 1));
    return cells;
  }

  private static byte[] coded(String encoding, int frame) {
    byte[] plain =
        encoding.equals("RLE of bytes")
            ? cells(frame)
            : new byte[] {(byte) frame, (byte) (frame >> 8)};
    ByteBuffer out = ByteBuffer.allocate(128).order(ByteOrder.LITTLE_ENDIAN);
    if (encoding.equals("deflated")) {
      Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
      deflater.setInput(plain);
      deflater.finish();
      deflater.deflate(out);
      deflater.end();
    } else {
      out.putInt(1).putInt(64).position(64).put((byte) (plain.length - 1)).put(plain);
    }
    return Arrays.copyOf(out.array(), out.position() + out.position() % 2);
  }
}
