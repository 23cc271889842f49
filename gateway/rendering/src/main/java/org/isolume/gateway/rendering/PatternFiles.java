package org.isolume.gateway.rendering;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.UUID;
import org.isolume.core.Software;
import org.isolume.core.Text;
import org.isolume.core.pattern.PatternImage;
import org.isolume.core.render.Picture;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;

/** Writes a pattern as a Secondary Capture image (PS3.3 A.8.1). */
final class PatternFiles {
  private static final String SECONDARY_CAPTURE = "1.2.840.10008.5.1.4.1.1.7";

  private PatternFiles() {}

  /** The series has a study of its own, whose UID follows from the series'. */
  static byte[] dicom(PatternImage pattern, String name, String seriesUid, int instanceNumber) {
    LocalDateTime now = LocalDateTime.now(ZoneOffset.UTC);
    String date = now.format(DateTimeFormatter.BASIC_ISO_DATE);
    String time = now.format(DateTimeFormatter.ofPattern("HHmmss", Locale.ROOT));
    DataSet image =
        new DataSet()
            .put("SOPClassUID", SECONDARY_CAPTURE)
            .put("SOPInstanceUID", DataSet.newUid())
            .put("PatientName", "Isolume^Test patterns")
            .put("PatientID", "ISOLUME-PATTERNS")
            .put("PatientBirthDate")
            .put("PatientSex")
            .put("QualityControlSubject", "YES")
            .put(
                "StudyInstanceUID",
                DataSet.uidOf(UUID.nameUUIDFromBytes(seriesUid.getBytes(US_ASCII))))
            .put("StudyDate", date)
            .put("StudyTime", "000000")
            .put("StudyID", "QC")
            .put("StudyDescription", "Display test patterns")
            .put("AccessionNumber")
            .put("ReferringPhysicianName")
            .put("SeriesInstanceUID", seriesUid)
            .putNumbers("SeriesNumber", 1)
            .put(
                "SeriesDescription",
                Text.format("%d x %d, %d bits", pattern.width(), pattern.height(), pattern.bits()))
            .put("Modality", "OT")
            .put("ImageLaterality", "U")
            .put("ConversionType", "SYN")
            .put("Manufacturer", "Isolume")
            .put("SoftwareVersions", Software.version())
            .put("TimezoneOffsetFromUTC", "+0000")
            .put("ContentDate", date)
            .put("ContentTime", time)
            .putNumbers("InstanceNumber", instanceNumber)
            .put("ImageType", "DERIVED", "SECONDARY")
            .put("ImageComments", name)
            .put("PatientOrientation")
            .put("QualityControlImage", "YES")
            .put("BurnedInAnnotation", "NO");
    return new DicomFile(DicomFile.EXPLICIT_LITTLE_ENDIAN, withPixels(image, pattern)).toBytes();
  }

  private static DataSet withPixels(DataSet image, PatternImage pattern) {
    boolean wide = pattern.bits() > 8;
    byte[] pixels =
        wide
            ? new Picture(pattern.width(), pattern.height(), 1, pattern.levels()).toBytes(16)
            : pattern.toPicture().toBytes(8);
    return image
        .putNumbers("SamplesPerPixel", 1)
        .put("PhotometricInterpretation", "MONOCHROME2")
        .putNumbers("Rows", pattern.height())
        .putNumbers("Columns", pattern.width())
        .putNumbers("BitsAllocated", wide ? 16 : 8)
        .putNumbers("BitsStored", pattern.bits())
        .putNumbers("HighBit", pattern.bits() - 1)
        .putNumbers("PixelRepresentation", 0)
        .putNumbers("WindowCenter", (pattern.white() + 1) / 2.0)
        .putNumbers("WindowWidth", pattern.white() + 1)
        .putBytes("PixelData", wide ? "OW" : "OB", pixels);
  }
}
