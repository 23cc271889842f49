package org.isolume.gateway.dicomio;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.util.List;

/** Writes a data set in little endian (PS3.5 7), with every value as it is held. */
final class DataSetWriter {
  static final String IMPLEMENTATION_UID = "2.25.186502375903716128442597317340528196311";
  private static final int UNDEFINED = -1;

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final boolean explicit;

  private DataSetWriter(String syntax) {
    if (syntax.equals(DicomFile.DEFLATED) || syntax.equals(DicomFile.EXPLICIT_BIG_ENDIAN)) {
      throw new IllegalArgumentException("Data sets are not written in " + syntax);
    }
    explicit = !syntax.equals(DicomFile.IMPLICIT_LITTLE_ENDIAN);
  }

  static byte[] encode(DataSet dataSet, String syntax) {
    DataSetWriter writer = new DataSetWriter(syntax);
    writer.write(dataSet);
    return writer.out.toByteArray();
  }

  static byte[] file(DataSet dataSet, String syntax) {
    DataSetWriter writer = new DataSetWriter(syntax);
    writer.out.writeBytes(
        header(
            new InstanceHeader(
                dataSet.text("SOPClassUID"), dataSet.text("SOPInstanceUID"), syntax)));
    writer.write(dataSet);
    return writer.out.toByteArray();
  }

  static byte[] header(InstanceHeader header) {
    DataSetWriter group = new DataSetWriter(DicomFile.EXPLICIT_LITTLE_ENDIAN);
    group.value(0x00020001, "OB", new byte[] {0, 1});
    group.value(0x00020002, "UI", header.sopClass().getBytes(US_ASCII));
    group.value(0x00020003, "UI", header.sopInstance().getBytes(US_ASCII));
    group.value(0x00020010, "UI", header.transferSyntax().getBytes(US_ASCII));
    group.value(0x00020012, "UI", IMPLEMENTATION_UID.getBytes(US_ASCII));
    group.value(0x00020013, "SH", "ISOLUME".getBytes(US_ASCII));
    if (!header.sender().isEmpty()) {
      group.value(0x00020017, "AE", header.sender().getBytes(US_ASCII));
    }
    byte[] meta = group.out.toByteArray();
    DataSetWriter writer = new DataSetWriter(DicomFile.EXPLICIT_LITTLE_ENDIAN);
    writer.out.writeBytes(new byte[128]);
    writer.out.writeBytes("DICM".getBytes(US_ASCII));
    writer.value(0x00020000, "UL", Values.bytes("UL", new double[] {meta.length}));
    writer.out.writeBytes(meta);
    return writer.out.toByteArray();
  }

  /** Group lengths are retired, and would be wrong after a change. */
  private void write(DataSet dataSet) {
    dataSet
        .elements()
        .forEach(
            (tag, element) -> {
              if (element instanceof Element.Items sequence) {
                sequence(tag, sequence.items());
              } else if (element instanceof Element.Fragments pixels) {
                fragments(pixels.fragments());
              } else if (element instanceof Element.Plain plain && (tag & 0xFFFF) != 0) {
                value(tag, plain.vr(), plain.bytes());
              }
            });
  }

  private void sequence(int tag, List<DataSet> items) {
    start(tag, "SQ", UNDEFINED);
    for (DataSet item : items) {
      marker(Dictionary.ITEM, UNDEFINED);
      write(item);
      marker(Dictionary.ITEM_END, 0);
    }
    marker(Dictionary.SEQUENCE_END, 0);
  }

  private void fragments(List<byte[]> fragments) {
    start(Dictionary.PIXEL_DATA, "OB", UNDEFINED);
    for (byte[] fragment : fragments) {
      marker(Dictionary.ITEM, fragment.length);
      out.writeBytes(fragment);
    }
    marker(Dictionary.SEQUENCE_END, 0);
  }

  private void value(int tag, String vr, byte[] bytes) {
    int length = bytes.length + bytes.length % 2;
    start(tag, length > 0xFFFF && Dictionary.hasShortHeader(vr) ? "UN" : vr, length);
    out.writeBytes(bytes);
    if (length > bytes.length) {
      out.write(List.of("UI", "OB", "OW", "UN").contains(vr) ? 0 : ' ');
    }
  }

  private void start(int tag, String vr, int length) {
    if (!explicit) {
      marker(tag, length);
      return;
    }
    words(tag >>> 16, tag);
    out.writeBytes(vr.getBytes(US_ASCII));
    if (Dictionary.hasShortHeader(vr)) {
      words(length);
    } else {
      words(0, length, length >>> 16);
    }
  }

  private void marker(int tag, int length) {
    words(tag >>> 16, tag, length, length >>> 16);
  }

  private void words(int... words) {
    for (int word : words) {
      out.write(word);
      out.write(word >>> 8);
    }
  }
}
