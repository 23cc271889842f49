package org.isolume.gateway.dicomio;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Set;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.render.Frame;

/** Decodes encapsulated pixel data (PS3.5 A.4) into native pixel data, one frame at a time. */
final class FrameDecompressor {
  private static final String ROOT = DicomFile.IMPLICIT_LITTLE_ENDIAN + ".";
  private static final String RLE = ROOT + "5";
  private static final String DEFLATED_FRAMES = ROOT + "8.1";

  /** These code each component as it is, so the photometric interpretation stays. */
  private static final Set<String> WITHOUT_COLOR_TRANSFORM =
      Set.of(RLE, DEFLATED_FRAMES, ROOT + "4.57", ROOT + "4.70", ROOT + "4.80", ROOT + "4.81");

  private static final Set<String> ALWAYS_LOSSY =
      Set.of(ROOT + "4.50", ROOT + "4.51", ROOT + "4.53", ROOT + "4.55");
  private static final Set<String> PERHAPS_LOSSY = Set.of(ROOT + "4.81", ROOT + "4.91");

  /** The first three bytes of a JPEG stream and of a JPEG 2000 code stream. */
  private static final Set<Integer> FRAME_STARTS = Set.of(0xFFD8FF, 0xFF4FFF);

  private static final long JP2_SIGNATURE = 0x0000000C6A502020L;

  private final FrameDecoder decoder;
  private final String syntax;
  private final DataSet oneFrame;
  private final int frames;
  private final int frameBytes;
  private final ByteArrayOutputStream coded = new ByteArrayOutputStream();
  private final boolean singleBit;
  private int decoded;

  /** Single bits that do not yet fill a byte, since frames follow each other with no gap. */
  private int pendingBits;

  private int pendingCount;

  /** Also changes the image's attributes to describe the decoded pixels (PS3.5 8.2). */
  FrameDecompressor(FrameDecoder decoder, String syntax, DataSet image) {
    if (!decoder.canDecode(new DicomFile(syntax, image))) {
      throw new BadInputException(
          "Pixel data in transfer syntax " + syntax + " cannot be decoded here.");
    }
    this.decoder = decoder;
    this.syntax = syntax;
    frames = decoder.frames(image);
    oneFrame = image.copy().remove("NumberOfFrames");
    double samples =
        image.number("Rows", 0) * image.number("Columns", 0) * image.number("SamplesPerPixel", 1);
    singleBit = image.number("BitsAllocated", 0) == 1;
    double bits = singleBit ? Byte.SIZE : image.number("BitsAllocated", 0);
    if (bits % Byte.SIZE != 0
        || samples * bits < 1
        || samples * bits / Byte.SIZE > Transcoder.ATTRIBUTES.maxBytes()) {
      throw new BadInputException(
          "Its frames are empty, not of whole bytes, or too large for the memory.");
    }
    frameBytes = (int) (samples * bits / Byte.SIZE);
    if (image.integer("SamplesPerPixel", 1) == 3) {
      boolean keepsYbr =
          WITHOUT_COLOR_TRANSFORM.contains(syntax)
              && image.text("PhotometricInterpretation").startsWith("YBR_FULL");
      if (keepsYbr) {
        // Converting would round the samples of a lossless image.
        oneFrame.put("PhotometricInterpretation", "RGB");
      }
      image
          .put("PhotometricInterpretation", keepsYbr ? "YBR_FULL" : "RGB")
          .putNumbers("PlanarConfiguration", 0);
    }
    // The extended offset table, its lengths, and the total length of the fragments.
    List.of("7FE00001", "7FE00002", "7FE00003").forEach(image::remove);
  }

  /** Once it is decoded, only this attribute tells that an image has lost detail. */
  static void markIfLossy(String syntax, DataSet image) {
    if (ALWAYS_LOSSY.contains(syntax)
        || (PERHAPS_LOSSY.contains(syntax) && !image.has("LossyImageCompression"))) {
      image.put("LossyImageCompression", "01");
    }
  }

  /** Decodes the encapsulated pixel data of items, such as an icon's, in place. */
  static void decodeNested(FrameDecoder decoder, String syntax, DataSet parent) {
    for (String name : parent.names()) {
      for (DataSet item : parent.items(name)) {
        List<byte[]> fragments = item.fragments();
        if (!fragments.isEmpty()) {
          FrameDecompressor decompressor = new FrameDecompressor(decoder, syntax, item);
          ByteArrayOutputStream pixels = new ByteArrayOutputStream();
          try {
            for (byte[] fragment : fragments.subList(1, fragments.size())) {
              decompressor.add(fragment, pixels);
            }
            decompressor.finish(pixels);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          item.putBytes("PixelData", "OW", pixels.toByteArray());
        }
        decodeNested(decoder, syntax, item);
      }
    }
  }

  long nativeBytes() {
    long bytes = (long) frames * frameBytes;
    return singleBit ? (bytes + Byte.SIZE - 1) / Byte.SIZE : bytes;
  }

  /** Reads the items up to and with their delimiter, and writes {@link #nativeBytes} bytes. */
  void transfer(InputStream in, OutputStream out) throws IOException {
    for (boolean offsetTable = true; ; offsetTable = false) {
      ByteBuffer header = ByteBuffer.wrap(read(in, 8)).order(ByteOrder.LITTLE_ENDIAN);
      if ((header.getChar() << 16 | header.getChar()) != Dictionary.ITEM) {
        finish(out);
        return;
      }
      byte[] fragment = read(in, Integer.toUnsignedLong(header.getInt()));
      if (!offsetTable) {
        add(fragment, out);
      }
    }
  }

  private void add(byte[] fragment, OutputStream out) throws IOException {
    if (frames > 1 && coded.size() > 0 && startsFrame(fragment)) {
      decode(out);
    }
    coded.writeBytes(fragment);
  }

  private boolean startsFrame(byte[] fragment) {
    boolean onePerFrame = syntax.equals(RLE) || syntax.equals(DEFLATED_FRAMES);
    if (onePerFrame || fragment.length < Long.BYTES) {
      return onePerFrame;
    }
    long start = ByteBuffer.wrap(fragment).getLong();
    return start == JP2_SIGNATURE || FRAME_STARTS.contains((int) (start >>> 40));
  }

  private void finish(OutputStream out) throws IOException {
    decode(out);
    if (pendingCount > 0) {
      out.write(pendingBits);
    }
    if (decoded != frames) {
      throw new BadInputException(
          Text.format("NumberOfFrames is %d, but the pixel data holds %d.", frames, decoded));
    }
  }

  private void decode(OutputStream out) throws IOException {
    if (decoded++ < frames) {
      oneFrame
          .elements()
          .put(
              Dictionary.PIXEL_DATA,
              new Element.Fragments(List.of(new byte[0], coded.toByteArray())));
      Frame frame = decoder.firstFrame(new DicomFile(syntax, oneFrame));
      if (frame.width() * frame.height() * frame.channels() * frame.format().bytes()
          != frameBytes) {
        throw new BadInputException("A decoded frame is not of the size that the attributes give.");
      }
      if (singleBit) {
        out.write(pack(frame));
      } else {
        out.write(frame.data(), frame.offset(), frameBytes);
      }
    }
    coded.reset();
  }

  private byte[] pack(Frame frame) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    for (int i = 0; i < frameBytes; i++) {
      pendingBits |= (frame.data()[frame.offset() + i] & 1) << pendingCount;
      if (++pendingCount == Byte.SIZE) {
        packed.write(pendingBits);
        pendingBits = 0;
        pendingCount = 0;
      }
    }
    return packed.toByteArray();
  }

  private byte[] read(InputStream in, long count) throws IOException {
    if (coded.size() + count > Transcoder.ATTRIBUTES.maxBytes()) {
      throw new BadInputException("A compressed frame is too large for the memory.");
    }
    byte[] bytes = in.readNBytes((int) count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    return bytes;
  }
}
