package org.isolume.gateway.dicomio;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * An image with all its attributes, whose pixel data may have been cut down to one frame.
 *
 * @param number the frame that the pixel data holds, from 1; 0 if it holds them all
 */
public record SingleFrame(DicomFile file, int number) {
  /**
   * Reads a PS3.10 file and skips the other frames, so that memory does not grow with their number.
   * All are kept if a frame does not begin on a byte, or is big-endian.
   *
   * @param choice given the attributes before the pixel data, the frame from 1, or 0 for all
   */
  public static SingleFrame read(InputStream in, ReadLimits limits, ToIntFunction<DataSet> choice)
      throws IOException {
    return new DataSetReader(in, limits).singleFrame(choice);
  }

  /** Joins a header and one frame in the header's transfer syntax, as WADO-RS gives them apart. */
  public static SingleFrame of(DicomFile header, int number, byte[] frame, boolean compressed) {
    DataSet image = header.dataSet().copy();
    image
        .elements()
        .put(Dictionary.PIXEL_DATA, compressed ? fragment(frame) : new Element.Plain("OW", frame));
    return new SingleFrame(new DicomFile(header.transferSyntax(), image), number);
  }

  /** The bytes of an uncompressed frame without subsampling; 0 if that is not a whole number. */
  public static long nativeBytes(DataSet image) {
    double bits =
        image.number("Rows", 0)
            * image.number("Columns", 0)
            * image.number("SamplesPerPixel", 1)
            * image.number("BitsAllocated", 0);
    return bits > 0 && bits < 0x1p35 && bits % Byte.SIZE == 0 ? (long) bits / Byte.SIZE : 0;
  }

  static Element fragment(byte[] frame) {
    return new Element.Fragments(List.of(new byte[0], frame));
  }
}
