package org.isolume.gateway.dicomio;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Collectors;
import javax.imageio.ImageWriter;
import javax.imageio.spi.ImageWriterSpi;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.isolume.core.BadInputException;
import org.isolume.gateway.dicomio.pixels.PixelData;
import org.isolume.testing.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A distributor may leave out the JPEG 2000 library. */
class OptionalJpeg2000Test {
  /** Says whether it can decode a file, and then tries. */
  public static void main(String[] args) throws IOException {
    DicomFile file = DicomFile.read(Files.readAllBytes(Path.of(args[0])), ReadLimits.WHOLE);
    System.out.println(PixelData.canDecode(file));
    try {
      new PixelData(file).frame(0);
    } catch (BadInputException e) {
      System.out.println(e.getMessage());
    }
  }

  @Test
  void withTheLibraryAnImageIsDecoded() throws Exception {
    DicomFile file = DicomFile.read(image(), ReadLimits.WHOLE);
    assertThat(PixelData.canDecode(file)).isTrue();
    assertThat(new PixelData(file).frame(0).data()[8 * 5 + 3]).isEqualTo((byte) 77);
  }

  @Test
  void withoutItTheMessageNamesTheJar(@TempDir Path folder) throws Exception {
    String without =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> !entry.contains("jai-imageio"))
            .collect(Collectors.joining(File.pathSeparator));
    Programs.Result result =
        Programs.run(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-cp",
            without,
            OptionalJpeg2000Test.class.getName(),
            Files.write(folder.resolve("image.dcm"), image()));
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(result.out()).startsWith("false").contains("jai-imageio-jpeg2000", "Decompress");
  }

  private static byte[] image() throws Exception {
    byte[] coded = coded();
    int length = coded.length + coded.length % 2;
    DataSet attributes =
        new DataSet()
            .put("PhotometricInterpretation", "MONOCHROME2")
            .putNumbers("Rows", 8)
            .putNumbers("Columns", 8)
            .putNumbers("BitsAllocated", 8);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.write(DicomFile.header("1.2.840.10008.5.1.4.1.1.7", "2.25.1", "1.2.840.10008.1.2.4.90"));
    file.write(attributes.encode(DicomFile.EXPLICIT_LITTLE_ENDIAN));
    // PS3.5 A.4: Pixel Data of undefined length, an empty offset table, one fragment, the end.
    file.write(HexFormat.of().parseHex("e07f10004f420000ffffffff" + "feff00e000000000feff00e0"));
    file.write(ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(length).array());
    file.write(Arrays.copyOf(coded, length));
    file.write(HexFormat.of().parseHex("feffdde000000000"));
    return file.toByteArray();
  }

  private static byte[] coded() throws Exception {
    BufferedImage picture = new BufferedImage(8, 8, BufferedImage.TYPE_BYTE_GRAY);
    picture.getRaster().setSample(3, 5, 0, 77);
    ImageWriter writer =
        Class.forName("com.github.jaiimageio.jpeg2000.impl.J2KImageWriterSpi")
            .asSubclass(ImageWriterSpi.class)
            .getConstructor()
            .newInstance()
            .createWriterInstance();
    ByteArrayOutputStream coded = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(coded)) {
      writer.setOutput(out);
      writer.write(picture);
    }
    return coded.toByteArray();
  }
}
