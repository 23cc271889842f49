package org.isolume.gateway.dicomio;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Makes images and presentation states. */
public final class Dicom {
  public static final String GRAYSCALE = "1.2.840.10008.5.1.4.1.1.11.1";
  public static final String COLOR = "1.2.840.10008.5.1.4.1.1.11.2";
  public static final String PSEUDO_COLOR = "1.2.840.10008.5.1.4.1.1.11.3";

  private Dicom() {}

  /** A gray image; the function takes a column and a row, which runs on through the frames. */
  public static DataSet gray(
      int width, int height, int frames, int bits, boolean signed, IntBinaryOperator value) {
    int bytes = bits > 8 ? 2 : 1;
    byte[] pixels = new byte[width * height * frames * bytes];
    for (int i = 0; i < pixels.length; i++) {
      int pixel = i / bytes;
      pixels[i] = (byte) (value.applyAsInt(pixel % width, pixel / width) >> (8 * (i % bytes)));
    }
    DataSet image =
        common("1.2.840.10008.5.1.4.1.1.7", "OT")
            .put("StudyInstanceUID", DataSet.newUid())
            .put("PhotometricInterpretation", "MONOCHROME2")
            .putNumbers("SamplesPerPixel", 1)
            .putNumbers("Columns", width)
            .putNumbers("Rows", height)
            .putNumbers("BitsAllocated", 8 * bytes)
            .putNumbers("BitsStored", bits)
            .putNumbers("HighBit", bits - 1)
            .putNumbers("PixelRepresentation", signed ? 1 : 0)
            .putBytes("PixelData", bytes == 1 ? "OB" : "OW", pixels);
    return frames > 1 ? image.putNumbers("NumberOfFrames", frames) : image;
  }

  public static DataSet gray(int width, int height, IntBinaryOperator value) {
    return gray(width, height, 1, 8, false, value);
  }

  /** The function takes a sample's place in its row, and the row. */
  public static DataSet rgb(int width, int height, IntBinaryOperator value) {
    return gray(3 * width, height, value)
        .put("PhotometricInterpretation", "RGB")
        .putNumbers("SamplesPerPixel", 3)
        .putNumbers("PlanarConfiguration", 0)
        .putNumbers("Columns", width);
  }

  /** A grayscale state that shows the whole image as it is stored. */
  public static DataSet state(DataSet image) {
    DataSet state =
        common(GRAYSCALE, "PR")
            .put("StudyInstanceUID", image.text("StudyInstanceUID"))
            .put("ContentLabel", "TEST")
            .put("ContentDescription")
            .put("ContentCreatorName")
            .put("PresentationCreationDate", "20240101")
            .put("PresentationCreationTime", "120000")
            .put("PresentationLUTShape", "IDENTITY");
    refer(
        state
            .addItem("ReferencedSeriesSequence")
            .put("SeriesInstanceUID", image.text("SeriesInstanceUID")),
        image);
    state
        .addItem("DisplayedAreaSelectionSequence")
        .putNumbers("DisplayedAreaTopLeftHandCorner", 1, 1)
        .putNumbers(
            "DisplayedAreaBottomRightHandCorner",
            image.integer("Columns", 0),
            image.integer("Rows", 0))
        .put("PresentationSizeMode", "SCALE TO FIT")
        .putNumbers("PresentationPixelAspectRatio", 1, 1);
    return state;
  }

  /** Puts an image on an axial plane, as a slice of cubic voxels. */
  public static DataSet place(DataSet image, double z, double millimetres) {
    return image
        .put("FrameOfReferenceUID", "1.2.3")
        .putNumbers("ImagePositionPatient", 0, 0, z)
        .putNumbers("ImageOrientationPatient", 1, 0, 0, 0, 1, 0)
        .putNumbers("PixelSpacing", millimetres, millimetres)
        .putNumbers("SliceThickness", millimetres);
  }

  /** A blending state with the colours of {@link #palette}. */
  public static DataSet blending(DataSet underlying, List<DataSet> superimposed, double opacity) {
    DataSet state =
        palette(state(underlying))
            .put("SOPClassUID", "1.2.840.10008.5.1.4.1.1.11.4")
            .remove("ReferencedSeriesSequence")
            .remove("PresentationLUTShape")
            .putNumbers("RelativeOpacity", opacity);
    for (String position : List.of("UNDERLYING", "SUPERIMPOSED")) {
      DataSet set = state.addItem("BlendingSequence").put("BlendingPosition", position);
      for (DataSet image : position.equals("UNDERLYING") ? List.of(underlying) : superimposed) {
        set.put("StudyInstanceUID", image.text("StudyInstanceUID"));
        refer(
            set.addItem("ReferencedSeriesSequence")
                .put("SeriesInstanceUID", image.text("SeriesInstanceUID")),
            image);
      }
    }
    return state;
  }

  /** Adds a reference to an image, and returns it. */
  public static DataSet refer(DataSet item, DataSet image) {
    return item.addItem("ReferencedImageSequence")
        .put("ReferencedSOPClassUID", image.text("SOPClassUID"))
        .put("ReferencedSOPInstanceUID", image.text("SOPInstanceUID"));
  }

  public static DataSet area(DataSet state) {
    return state.item("DisplayedAreaSelectionSequence").orElseThrow();
  }

  public static DataSet window(DataSet into, double center, double width) {
    return into.putNumbers("WindowCenter", center).putNumbers("WindowWidth", width);
  }

  /** Adds a table whose entries follow a curve on 0 to 1, and returns its item. */
  public static DataSet table(
      DataSet into, String sequence, int count, int first, int bits, DoubleUnaryOperator curve) {
    double[] entries =
        IntStream.range(0, count)
            .mapToDouble(i -> curve.applyAsDouble(i / (count - 1.0)) * ((1 << bits) - 1))
            .toArray();
    return into.addItem(sequence)
        .putNumbersAs("LUTDescriptor", first < 0 ? "SS" : "US", count, first, bits)
        .putNumbersAs("LUTData", "OW", entries);
  }

  /** Red rises, green is half, and blue falls. */
  public static DataSet palette(DataSet into) {
    Map<String, IntUnaryOperator> channels =
        Map.of("Red", i -> 257 * i, "Green", i -> 257 * 128, "Blue", i -> 257 * (255 - i));
    channels.forEach(
        (color, entry) ->
            into.putNumbersAs(color + "PaletteColorLookupTableDescriptor", "US", 256, 0, 16)
                .putNumbersAs(
                    color + "PaletteColorLookupTableData",
                    "OW",
                    IntStream.range(0, 256).map(entry).asDoubleStream().toArray()));
    return into;
  }

  public static DataSet overlay(
      DataSet into, String group, int column, int row, int width, int height, int... bytes) {
    byte[] data = new byte[bytes.length];
    IntStream.range(0, data.length).forEach(i -> data[i] = (byte) bytes[i]);
    return into.putNumbersAs(group + "0010", "US", height)
        .putNumbersAs(group + "0011", "US", width)
        .putAs(group + "0040", "CS", "G")
        .putNumbersAs(group + "0050", "SS", row, column)
        .putNumbersAs(group + "0100", "US", 1)
        .putNumbersAs(group + "0102", "US", 0)
        .putBytes(group + "3000", "OW", data);
  }

  public static byte[] bytes(DataSet instance) {
    return new DicomFile(DicomFile.EXPLICIT_LITTLE_ENDIAN, instance).toBytes();
  }

  public static Path write(Path file, DataSet instance) {
    try {
      return Files.write(file, bytes(instance));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static DataSet common(String sopClass, String modality) {
    return new DataSet()
        .put("SpecificCharacterSet", "ISO_IR 192")
        .put("SOPClassUID", sopClass)
        .put("SOPInstanceUID", DataSet.newUid())
        .put("SeriesInstanceUID", DataSet.newUid())
        .put("PatientName", "Test^Pattern")
        .put("PatientID", "TEST")
        .put("Modality", modality)
        .putNumbers("InstanceNumber", 1);
  }
}
