package org.isolume.benchmarks.fuzz;

import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.ReadLimits;
import org.isolume.gateway.dicomio.SingleFrame;
import org.isolume.testing.Dcmtk;
import org.isolume.testing.Needs;

/** Valid inputs to start from: generated images, coded by DCMTK, profiles and the tests' sheets. */
final class FuzzSeeds {
  private static final String SHEETS =
      "services/compliance/src/test/resources/org/isolume/services/compliance/check";
  private static final int MAX_SHEET_BYTES = 6000;

  private final Path scratch;

  FuzzSeeds(Path scratch) {
    this.scratch = scratch;
  }

  List<byte[]> of(FuzzedParser parser) throws IOException {
    return switch (parser) {
      case DATA_SET, CONVERSION ->
          files(
              "dcmconv +te",
              "dcmconv +ti -e",
              "dcmconv +tb",
              "dcmconv +td",
              "dcmcrle",
              "dcmcjpeg +e1 -ot");
      case MULTIPART ->
          List.of(
              "--%1$s\r\nContent-Type: application/dicom; transfer-syntax=1.2\r\n\r\nDICM\r\n--%1$s \r\n\r\n\r\n--%1$s--\r\n"
                  .formatted(FuzzedParser.BOUNDARY)
                  .getBytes(StandardCharsets.US_ASCII));
      case JPEG_LS ->
          frames("dcmcjpls +il", "dcmcjpls +is +t1 4 +t2 9 +t3 30", "dcmcjpls +en +md 2");
      case JPEG_LOSSLESS -> frames("dcmcjpeg +e1", "dcmcjpeg +el +sv 5 +pt 1");
      case JPEG_EXTENDED -> frames("dcmcjpeg +ee +s4");
      case RLE -> frames("dcmcrle");
      case ICC ->
          Stream.concat(
                  SeedProfiles.all().stream(),
                  Stream.of(ColorSpace.CS_sRGB, ColorSpace.CS_GRAY, ColorSpace.CS_LINEAR_RGB)
                      .map(space -> ICC_Profile.getInstance(space).getData()))
              .toList();
      case READINGS -> sheets(false);
      case XLS -> sheets(true);
      case FORM -> FuzzedForms.seeds();
    };
  }

  private List<byte[]> files(String... commands) throws IOException {
    List<byte[]> files = new ArrayList<>();
    for (String command : commands) {
      files.add(coded(command, 1));
    }
    return files;
  }

  private List<byte[]> frames(String... commands) throws IOException {
    List<byte[]> frames = new ArrayList<>();
    for (String command : commands) {
      for (int kind = 0; kind < FuzzedParser.KINDS; kind++) {
        byte[] fragment =
            DicomFile.read(coded(command, kind), ReadLimits.WHOLE).dataSet().fragments().get(1);
        frames.add(ByteBuffer.allocate(1 + fragment.length).put((byte) kind).put(fragment).array());
      }
    }
    return frames;
  }

  /** Two frames with runs and noise, and a sequence with text beyond ASCII. */
  private byte[] coded(String command, int kind) throws IOException {
    DataSet image =
        FuzzedParser.header(kind)
            .putNumbers("NumberOfFrames", 2)
            .put("SpecificCharacterSet", "ISO_IR 192");
    image.addItem("ReferencedSeriesSequence").put("SeriesDescription", "Färg");
    byte[] pixels = new byte[2 * (int) SingleFrame.nativeBytes(image)];
    SplittableRandom random = new SplittableRandom(kind);
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = (byte) (i / 40 % 2 == 0 ? 3 : random.nextInt(16));
    }
    image.putBytes("PixelData", kind % 2 == 1 ? "OW" : "OB", pixels);
    Path plain =
        Files.write(
            scratch.resolve("plain.dcm"),
            new DicomFile(DicomFile.EXPLICIT_LITTLE_ENDIAN, image).toBytes());
    List<String> words = List.of(command.split(" "));
    Object[] arguments =
        Stream.concat(words.stream().skip(1), Stream.of(plain, scratch.resolve("coded.dcm")))
            .toArray();
    return Files.readAllBytes(Dcmtk.convert(words.get(0), arguments));
  }

  /** The smallest .xls is ten times as long as a text, so those are fuzzed apart. */
  private static List<byte[]> sheets(boolean xls) throws IOException {
    List<byte[]> sheets = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Needs.checkout().resolve(SHEETS))) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        if (file.toString().endsWith(".xls") != xls) {
          continue;
        }
        if (file.toString().endsWith(".ods")) {
          sheets.add(storedContent(file));
        } else if (xls || Files.size(file) <= MAX_SHEET_BYTES) {
          sheets.add(Files.readAllBytes(file));
        }
      }
    }
    return sheets;
  }

  /** A workbook's content.xml alone and uncompressed, so that a changed byte changes the XML. */
  private static byte[] storedContent(Path workbook) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipFile in = new ZipFile(workbook.toFile());
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      out.setLevel(Deflater.NO_COMPRESSION);
      out.putNextEntry(new ZipEntry("content.xml"));
      in.getInputStream(in.getEntry("content.xml")).transferTo(out);
    }
    return bytes.toByteArray();
  }
}
