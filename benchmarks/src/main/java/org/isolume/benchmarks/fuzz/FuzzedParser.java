package org.isolume.benchmarks.fuzz;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import org.isolume.core.BadInputException;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.readings.ReadOptions;
import org.isolume.core.readings.ReadingsReader;
import org.isolume.core.readings.SheetOptions;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.Multipart;
import org.isolume.gateway.dicomio.ReadLimits;
import org.isolume.gateway.dicomio.SingleFrame;
import org.isolume.gateway.dicomio.Transcoder;
import org.isolume.gateway.dicomio.pixels.InstalledCodecs;
import org.isolume.gateway.dicomio.pixels.PixelData;

/** The parsers of users' bytes. Each must accept an input or refuse it as bad input. */
enum FuzzedParser {
  DATA_SET,
  CONVERSION,
  MULTIPART,
  JPEG_LS,
  JPEG_LOSSLESS,
  JPEG_EXTENDED,
  RLE,
  ICC,
  READINGS,
  XLS,
  FORM;

  static final String BOUNDARY = "part";

  /** The side of a compressed frame. An input's first byte chooses its samples. */
  static final int SIDE = 16;

  static final int KINDS = 4;

  private static final ReadLimits LIMITS = new ReadLimits(16 << 20, 32, ReadLimits.Bulk.KEEP);
  private static final int MAX_SAMPLES = 1 << 16;

  /** As the command line takes it. */
  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether the input is accepted. Anything that this throws is a finding. */
  boolean accepts(byte[] input) throws IOException {
    try {
      switch (this) {
        case DATA_SET -> dataSet(input);
        case CONVERSION -> conversion(input);
        case MULTIPART -> multipart(input);
        case JPEG_LS -> frame(input, ".4.81");
        case JPEG_LOSSLESS -> frame(input, ".4.57");
        case JPEG_EXTENDED -> frame(input, ".4.51");
        case RLE -> frame(input, ".5");
        case FORM -> FuzzedForms.read(input);
        case ICC -> profile(input);
        case READINGS, XLS ->
            ReadingsReader.displays("readings", input, ReadOptions.NONE, SheetOptions.ALL);
      }
      return true;
    } catch (BadInputException | Multipart.Malformed e) {
      return false;
    }
  }

  /** A header: odd kinds have 12 bits in place of 8, and the last two are RGB. */
  static DataSet header(int kind) {
    int bits = kind % 2 == 1 ? 12 : 8;
    return new DataSet()
        .put("SOPClassUID", "1.2.840.10008.5.1.4.1.1.7")
        .put("SOPInstanceUID", "2.25.1")
        .put("PhotometricInterpretation", kind >= 2 ? "RGB" : "MONOCHROME2")
        .putNumbers("SamplesPerPixel", kind >= 2 ? 3 : 1)
        .putNumbers("PlanarConfiguration", 0)
        .putNumbers("Rows", SIDE)
        .putNumbers("Columns", SIDE)
        .putNumbers("BitsAllocated", bits > 8 ? 16 : 8)
        .putNumbers("BitsStored", bits)
        .putNumbers("HighBit", bits - 1)
        .putNumbers("PixelRepresentation", 0);
  }

  private static void dataSet(byte[] input) throws IOException {
    DicomFile.read(input, ReadLimits.SCAN);
    DicomFile file = DicomFile.read(input, LIMITS);
    readValues(file.dataSet());
    file.toBytes();
    SingleFrame last = SingleFrame.read(new ByteArrayInputStream(input), LIMITS, PixelData::frames);
    PixelData pixels = new PixelData(last);
    if (pixels.samples() <= MAX_SAMPLES) {
      pixels.frame(PixelData.frames(last.file().dataSet()) - 1);
    }
  }

  /** What comes out must be a data set too. */
  private static void conversion(byte[] input) throws IOException {
    ByteArrayOutputStream converted = new ByteArrayOutputStream();
    Transcoder.convert(
        new BufferedInputStream(new ByteArrayInputStream(input)),
        DicomFile.IMPLICIT_LITTLE_ENDIAN,
        converted,
        new InstalledCodecs());
    DicomFile.read(converted.toByteArray(), ReadLimits.SCAN);
  }

  private static void readValues(DataSet dataSet) {
    for (String name : dataSet.names()) {
      dataSet.texts(name);
      dataSet.items(name).forEach(FuzzedParser::readValues);
    }
  }

  private static void multipart(byte[] input) throws IOException {
    Multipart body = new Multipart(new ByteArrayInputStream(input), BOUNDARY);
    while (body.next().isPresent()) {
      Multipart.parameter(body.contentType(), "transfer-syntax");
      body.transferTo(OutputStream.nullOutputStream());
    }
  }

  private static void frame(byte[] input, String syntaxEnding) {
    int kind = input.length == 0 ? 0 : Math.floorMod(input[0], KINDS);
    DicomFile header = new DicomFile(DicomFile.IMPLICIT_LITTLE_ENDIAN + syntaxEnding, header(kind));
    byte[] coded = Arrays.copyOfRange(input, Math.min(1, input.length), input.length);
    new PixelData(SingleFrame.of(header, 1, coded, true)).frame(0);
  }

  private static void profile(byte[] input) {
    IccProfile profile = IccProfile.read(input, "profile");
    boolean link = new String(input, 12, 4, StandardCharsets.ISO_8859_1).equals("link");
    Pipeline pipeline = link ? profile.link() : profile.connect(profile);
    pipeline.apply(0, 0, 0);
    pipeline.apply(0.3, 1, 0.7);
  }
}
