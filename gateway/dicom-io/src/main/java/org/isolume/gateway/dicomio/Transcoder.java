package org.isolume.gateway.dicomio;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.isolume.core.BadInputException;
import org.isolume.gateway.dicomio.PixelDataFinder.ValueHeader;

/**
 * Rewrites a PS3.10 file in implicit or explicit VR little endian, with native pixel data. Memory
 * holds the attributes and one frame, so it does not grow with the number of frames. Values keep
 * their bytes, whatever their character set.
 */
public final class Transcoder {
  /** Several copies of the attributes, or of a frame, are alive at once. */
  static final ReadLimits ATTRIBUTES =
      new ReadLimits(
          Math.min(Runtime.getRuntime().maxMemory() / 4, ReadLimits.WHOLE.maxBytes()),
          ReadLimits.WHOLE.maxDepth(),
          ReadLimits.Bulk.KEEP);

  private static final int BUFFER_BYTES = 1 << 17;

  private final String source;
  private final String target;
  private final OutputStream out;
  private final FrameDecoder decoder;

  private Transcoder(String source, String target, OutputStream out, FrameDecoder decoder) {
    this.source = source;
    this.target = target;
    this.out = out;
    this.decoder = decoder;
  }

  /**
   * Converts a file. Both streams stay open.
   *
   * @throws BadInputException if it cannot be decoded
   */
  public static void convert(
      BufferedInputStream file, String target, OutputStream out, FrameDecoder decoder)
      throws IOException {
    InstanceHeader header = InstanceHeader.read(file);
    String source = header.transferSyntax();
    if (!SopClasses.isReadable(source)) {
      throw new BadInputException(
          "Transfer syntax " + source + " is not one that can be read here.");
    }
    out.write(
        new InstanceHeader(header.sopClass(), header.sopInstance(), target, header.sender())
            .toBytes());
    Inflater inflater = new Inflater(true);
    try {
      if (source.equals(DicomFile.DEFLATED)) {
        new Transcoder(DicomFile.EXPLICIT_LITTLE_ENDIAN, target, out, decoder)
            .dataSet(
                new BufferedInputStream(new InflaterInputStream(file, inflater, BUFFER_BYTES)));
      } else {
        new Transcoder(source, target, out, decoder).dataSet(file);
      }
    } catch (EOFException e) {
      throw new BadInputException("The data set is cut short.", e);
    } catch (ZipException e) {
      throw new BadInputException("The deflated data set is damaged.", e);
    } finally {
      inflater.end();
    }
  }

  private void dataSet(BufferedInputStream in) throws IOException {
    boolean bigEndian = source.equals(DicomFile.EXPLICIT_BIG_ENDIAN);
    PixelDataFinder finder =
        new PixelDataFinder(in, bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    Optional<ValueHeader> found = finder.find();
    DataSet image = attributes(finder.attributes());
    if (found.isEmpty()) {
      if (image.has("PixelDataProviderURL")) {
        throw new BadInputException("Its pixel data is held by a JPIP server.");
      }
      out.write(image.encode(target));
      return;
    }
    ValueHeader pixels = found.get();
    long length = pixels.length();
    if (length == PixelDataFinder.UNDEFINED) {
      FrameDecompressor frames = new FrameDecompressor(decoder, source, image);
      FrameDecompressor.markIfLossy(source, image);
      length = frames.nativeBytes();
      begin(image, length);
      frames.transfer(in, out);
    } else {
      begin(image, length);
      copy(in, length, bigEndian ? Dictionary.width(pixels.vr()) : 1);
    }
    if (length % 2 == 1) {
      out.write(0);
    }
    out.write(attributes(in).encode(target));
  }

  private DataSet attributes(InputStream in) throws IOException {
    DataSet attributes = DicomFile.readDataSet(in, source, ATTRIBUTES);
    FrameDecompressor.decodeNested(decoder, source, attributes);
    return attributes;
  }

  /** Writes all that precedes the value of the pixel data. OW suits any depth (PS3.5 A.2). */
  private void begin(DataSet image, long length) throws IOException {
    if (length >= PixelDataFinder.UNDEFINED) {
      throw new BadInputException("Decoded, its pixel data would pass DICOM's limit of 4 GiB.");
    }
    out.write(image.encode(target));
    ByteBuffer header = ByteBuffer.allocate(12).order(ByteOrder.LITTLE_ENDIAN);
    header.putInt(Integer.rotateLeft(Dictionary.PIXEL_DATA, Short.SIZE));
    if (!target.equals(DicomFile.IMPLICIT_LITTLE_ENDIAN)) {
      header.put("OW".getBytes(US_ASCII)).putShort((short) 0);
    }
    header.putInt((int) (length + length % 2));
    out.write(header.array(), 0, header.position());
  }

  private void copy(InputStream in, long length, int swapWidth) throws IOException {
    byte[] buffer = new byte[BUFFER_BYTES];
    for (long left = length; left > 0; left -= BUFFER_BYTES) {
      int count = (int) Math.min(left, BUFFER_BYTES);
      if (in.readNBytes(buffer, 0, count) < count) {
        throw new EOFException();
      }
      Values.swap(buffer, swapWidth);
      out.write(buffer, 0, count);
    }
  }
}
