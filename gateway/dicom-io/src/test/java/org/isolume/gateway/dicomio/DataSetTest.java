package org.isolume.gateway.dicomio;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class DataSetTest {
  private static final String EXPLICIT = DicomFile.EXPLICIT_LITTLE_ENDIAN;

  private final DataSet sample =
      new DataSet().put("SOPInstanceUID", "1.2.3").putBytes("PixelData", "OB", new byte[100_000]);

  @Test
  void aTagThatBeginsWithALetterGoesByItsDigits() {
    DataSet read =
        DicomFile.read(
                Dicom.bytes(Dicom.gray(2, 2, (x, y) -> 0).putAs("FFF7EEE0", "LO", "last")),
                ReadLimits.WHOLE)
            .dataSet();
    assertThat(read.text(read.names().get(read.names().size() - 1))).isEqualTo("last");
  }

  @Test
  void aCopyKeepsTheBytesOfANameThatItDidNotTouch() {
    byte[] name = "Yamada=\033$B;3ED\033(B ".getBytes(US_ASCII);
    sample
        .put("SpecificCharacterSet", "", "ISO 2022 IR 87")
        .putBytes("PatientName", "PN", Arrays.copyOf(name, 18));
    DataSet copy = sample.copy();
    copy.addItem("ContributingEquipmentSequence").put("Manufacturer", "Isolume");
    DataSet read =
        DicomFile.read(new DicomFile(EXPLICIT, copy).toBytes(), ReadLimits.WHOLE).dataSet();
    assertThat(read.bytes("PatientName")).isEqualTo(name);
    assertThat(read.text("PatientName")).isEqualTo("Yamada=山田");
    assertThat(read.items("ContributingEquipmentSequence")).hasSize(1);
    assertThat(sample.has("ContributingEquipmentSequence")).isFalse();
  }

  @Test
  void aHeaderThatNamesTheWrongEncodingIsSeenThrough() throws IOException {
    InputStream file =
        new SequenceInputStream(
            new ByteArrayInputStream(DicomFile.header("1.2", "1.2.3", EXPLICIT)),
            new ByteArrayInputStream(sample.encode(DicomFile.IMPLICIT_LITTLE_ENDIAN)));
    assertThat(DicomFile.read(file, ReadLimits.WHOLE).dataSet().bytes("PixelData"))
        .hasSize(100_000);
  }

  @Test
  void scanningFindsAMissingLastByteWithoutKeepingThePixels() {
    byte[] file = new DicomFile(EXPLICIT, sample).toBytes();
    byte[] cut = Arrays.copyOf(file, file.length - 1);
    assertThat(
            DicomFile.read(file, new ReadLimits(2000, 4, ReadLimits.Bulk.SKIP)).dataSet().names())
        .containsExactly("SOPInstanceUID");
    assertThat(DicomFile.read(cut, ReadLimits.HEADER).dataSet().text("SOPInstanceUID"))
        .isEqualTo("1.2.3");
    assertThat(DicomFile.read(file, ReadLimits.SCAN).dataSet().skippedPixelBytes())
        .isEqualTo(100_000);
    assertThatThrownBy(() -> DicomFile.read(cut, ReadLimits.SCAN))
        .hasMessageContaining("cut short");
  }

  @Test
  void sizeAndNestingPastTheLimitsAreRefused() {
    sample.addItem("ContentSequence").addItem("ContentSequence").addItem("ContentSequence");
    byte[] file = new DicomFile(EXPLICIT, sample).toBytes();
    assertThat(
            DicomFile.read(file, new ReadLimits(1 << 20, 3, ReadLimits.Bulk.KEEP))
                .dataSet()
                .has("PixelData"))
        .isTrue();
    assertThatThrownBy(() -> DicomFile.read(file, new ReadLimits(1 << 20, 2, ReadLimits.Bulk.KEEP)))
        .hasMessageContaining("deeper than the limit of 2");
    assertThatThrownBy(() -> DicomFile.read(file, new ReadLimits(1 << 16, 3, ReadLimits.Bulk.KEEP)))
        .hasMessageContaining("PixelData takes it past the limit");
  }
}
