package org.isolume.gateway.dicomio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.gateway.dicomio.pixels.InstalledCodecs;
import org.isolume.testing.Dcmtk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** DCMTK encodes each image, and its own decoding is the reference. */
class TranscoderTest {
  private static final String IMPLICIT = DicomFile.IMPLICIT_LITTLE_ENDIAN;
  private static final String EXPLICIT = DicomFile.EXPLICIT_LITTLE_ENDIAN;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "MONOCHROME2, 16, dcmconv +te",
    "MONOCHROME2, 16, dcmconv +tb",
    "MONOCHROME2, 16, dcmconv +td",
    "RGB, 8, dcmconv +tb -e",
    "MONOCHROME2, 16, dcmcrle",
    "YBR_FULL, 8, dcmcrle",
    "MONOCHROME2, 16, dcmcjpeg +e1",
    "MONOCHROME2, 16, dcmcjpeg +e1 +fs 1 -ot",
    "RGB, 8, dcmcjpeg +e1",
    "YBR_FULL, 8, dcmcjpeg +e1",
    "MONOCHROME2, 16, dcmcjpls +fs 1",
    "RGB, 8, dcmcjpls"
  })
  void whatWasLosslessComesBackAsItWas(String photometric, int bits, String command)
      throws IOException {
    DataSet image = image(photometric, bits);
    Path encoded = encode(image, command);
    for (String target : List.of(IMPLICIT, EXPLICIT)) {
      Path converted = Files.write(folder.resolve("converted"), convert(encoded, target));
      assertThat(read(converted).transferSyntax()).isEqualTo(target);
      DataSet reread =
          read(Dcmtk.convert("dcmconv", "+ti", converted, folder.resolve("reread"))).dataSet();
      reread.remove("DerivationDescription").remove("DerivationCodeSequence");
      assertThat(reread.encode(IMPLICIT)).isEqualTo(image.encode(IMPLICIT));
    }
  }

  @Test
  void lossyColorBecomesRgbAndSaysThatItWasLossy() throws IOException {
    Path encoded = encode(image("RGB", 8), "dcmcjpeg +eb");
    DicomFile unmarked = read(encoded);
    unmarked.dataSet().remove("LossyImageCompression");
    Files.write(encoded, unmarked.toBytes());

    DataSet ours = DicomFile.read(convert(encoded, IMPLICIT), ReadLimits.WHOLE).dataSet();
    assertThat(ours.text("PhotometricInterpretation")).isEqualTo("RGB");
    assertThat(ours.text("LossyImageCompression")).isEqualTo("01");
    byte[] pixels = ours.bytes("PixelData");
    byte[] theirs =
        read(Dcmtk.convert("dcmdjpeg", encoded, folder.resolve("theirs")))
            .dataSet()
            .bytes("PixelData");
    assertThat(pixels).hasSameSizeAs(theirs);
    assertThat(
            IntStream.range(0, pixels.length)
                .map(i -> Math.abs((pixels[i] & 0xFF) - (theirs[i] & 0xFF)))
                .max()
                .orElseThrow())
        .isLessThanOrEqualTo(2);
  }

  @Test
  void whatCannotBeDecodedIsRefusedWithItsCause() throws IOException {
    Path encoded = encode(image("MONOCHROME2", 16), "dcmcrle");
    DicomFile file = read(encoded);
    Files.write(encoded, new DicomFile("1.2.840.10008.1.2.4.102", file.dataSet()).toBytes());
    assertThatThrownBy(() -> convert(encoded, IMPLICIT))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("1.2.840.10008.1.2.4.102 cannot be decoded");
    for (int frames : List.of(2, 4)) {
      file.dataSet().putNumbers("NumberOfFrames", frames);
      Files.write(encoded, file.toBytes());
      assertThatThrownBy(() -> convert(encoded, IMPLICIT))
          .hasMessageContaining("the pixel data holds 3");
    }
  }

  @Test
  void aDamagedDeflatedDataSetIsBadInputAndNoFaultOfTheDisk() throws IOException {
    Path file =
        Files.write(
            folder.resolve("damaged"),
            new InstanceHeader("1.2", "1.3", DicomFile.DEFLATED).toBytes());
    Files.write(file, new byte[] {7, 0}, StandardOpenOption.APPEND);
    assertThatThrownBy(() -> convert(file, IMPLICIT))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("deflated data set is damaged");
  }

  /** Three frames of an odd size, with an icon, Japanese text, and attributes after the pixels. */
  private static DataSet image(String photometric, int bits) {
    DataSet image =
        pixels(new DataSet(), photometric, bits, 3)
            .put("SOPClassUID", "1.2.840.10008.5.1.4.1.1.7.3")
            .put("SOPInstanceUID", "1.2.3")
            .put("SpecificCharacterSet", "", "ISO 2022 IR 87")
            .putBytes("PatientName", "PN", "Yamada=山田".getBytes(Charset.forName("ISO-2022-JP")))
            .putNumbers("NumberOfFrames", 3)
            .putAs("7FE10010", "LO", "AFTER THE PIXELS");
    pixels(image.addItem("IconImageSequence"), "MONOCHROME2", 8, 1);
    return image;
  }

  private static DataSet pixels(DataSet into, String photometric, int bits, int frames) {
    int channels = photometric.equals("MONOCHROME2") ? 1 : 3;
    byte[] noise = new byte[31 * 33 * channels * frames * bits / 8];
    new Random(1).nextBytes(noise);
    if (channels == 3) {
      into.putNumbers("PlanarConfiguration", 0);
    }
    return into.put("PhotometricInterpretation", photometric)
        .putNumbers("SamplesPerPixel", channels)
        .putNumbers("Rows", 31)
        .putNumbers("Columns", 33)
        .putNumbers("BitsAllocated", bits)
        .putNumbers("BitsStored", bits)
        .putNumbers("HighBit", bits - 1)
        .putNumbers("PixelRepresentation", 0)
        .putBytes("PixelData", bits == 8 ? "OB" : "OW", noise);
  }

  private Path encode(DataSet image, String command) throws IOException {
    List<Object> words = new ArrayList<>(List.of(command.split(" ")));
    String program = (String) words.remove(0);
    words.add(Files.write(folder.resolve("plain"), new DicomFile(EXPLICIT, image).toBytes()));
    words.add(folder.resolve("encoded"));
    return Dcmtk.convert(program, words.toArray());
  }

  private static byte[] convert(Path file, String target) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (var in = new BufferedInputStream(Files.newInputStream(file))) {
      Transcoder.convert(in, target, out, new InstalledCodecs());
    }
    return out.toByteArray();
  }

  private static DicomFile read(Path file) throws IOException {
    return DicomFile.read(Files.readAllBytes(file), ReadLimits.WHOLE);
  }
}
