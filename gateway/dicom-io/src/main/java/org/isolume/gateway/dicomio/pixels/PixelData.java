package org.isolume.gateway.dicomio.pixels;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntBinaryOperator;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.render.Frame;
import org.isolume.core.render.SampleFormat;
import org.isolume.core.render.SampleFormat.Kind;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.FrameFragments;
import org.isolume.gateway.dicomio.SingleFrame;
import org.isolume.gateway.dicomio.pixels.JpegProperties.ColorModel;

/** The frames of an image, each as gray or RGB samples. */
public final class PixelData {
  private static final int MAX_PIXELS = 1 << 26;
  private static final Set<String> NATIVE =
      Set.of(
          DicomFile.IMPLICIT_LITTLE_ENDIAN,
          DicomFile.EXPLICIT_LITTLE_ENDIAN,
          DicomFile.DEFLATED,
          DicomFile.EXPLICIT_BIG_ENDIAN);
  private static final Set<String> ONE_CHANNEL =
      Set.of("MONOCHROME1", "MONOCHROME2", "PALETTE COLOR");
  private static final Set<String> THREE_CHANNELS =
      Set.of("RGB", "YBR_FULL", "YBR_FULL_422", "YBR_RCT", "YBR_ICT");

  private final DicomFile file;
  private final DataSet image;
  private final String attribute;
  private final String photometric;
  private final ImagePixelModule geometry;
  private final int onlyFrame;

  /** Checks what describes the pixels, and decodes nothing yet. */
  public PixelData(DicomFile file) {
    this(new SingleFrame(file, 0));
  }

  /** The same for pixel data that may hold only one of the image's frames. */
  public PixelData(SingleFrame held) {
    file = held.file();
    onlyFrame = held.number();
    image = file.dataSet();
    attribute =
        Stream.of("PixelData", "FloatPixelData", "DoubleFloatPixelData")
            .filter(image::has)
            .findFirst()
            .orElseThrow(() -> new BadInputException("It holds no pixel data."));
    photometric = image.text("PhotometricInterpretation");
    geometry = geometry();
  }

  /** Whether the transfer syntax is one that can be decoded; the header alone tells. */
  public static boolean canDecode(DicomFile file) {
    return isNative(file.transferSyntax()) || Codec.of(file).filter(Codec::installed).isPresent();
  }

  /** Whether a transfer syntax holds pixels uncompressed. */
  public static boolean isNative(String transferSyntax) {
    return NATIVE.contains(transferSyntax);
  }

  /** How many frames a header says that there are. */
  public static int frames(DataSet image) {
    return Math.max(1, image.integer("NumberOfFrames", 1));
  }

  /** The samples of one frame. */
  public long samples() {
    return (long) geometry.pixels() * geometry.channels();
  }

  public String describe() {
    SampleFormat format = geometry.format();
    return Text.format(
        "%d by %d %s, %d bits %s, %s",
        geometry.width(),
        geometry.height(),
        photometric,
        format.bitsStored(),
        format.kind().name().toLowerCase(Locale.ROOT),
        image.fragments().isEmpty() ? "uncompressed" : codec().label());
  }

  /**
   * @param index from 0
   */
  public Frame frame(int index) {
    return frame(index, contradiction -> {});
  }

  /**
   * @param index from 0
   * @param notes is told if the pixels contradict the attributes or the standard, and so are
   *     followed
   */
  public Frame frame(int index, Consumer<String> notes) {
    if (onlyFrame != 0 && index != onlyFrame - 1) {
      throw new BadInputException(
          Text.format("The pixel data holds only frame %d, not %d.", onlyFrame, index + 1));
    }
    int place = onlyFrame == 0 ? index : 0;
    boolean ycbcr = photometric.startsWith("YBR_FULL");
    if (image.fragments().isEmpty()) {
      Frame frame = uncompressed(place);
      if (file.transferSyntax().equals(DicomFile.EXPLICIT_BIG_ENDIAN)
          && attribute.equals("PixelData")
          && geometry.format().bitsAllocated() == Integer.SIZE) {
        frame = WordOrder.settled(frame, geometry, notes);
      }
      return ycbcr ? toRgb(frame) : frame;
    }
    Codec.Decoded decoded =
        codec()
            .decode(
                FrameFragments.frame(image.fragments(), place, heldFrames()),
                geometry,
                isSingleBit());
    if (Codec.mayBeLossy(file.transferSyntax())) {
      geometry.clampOvershoot(decoded.samples(), decoded.precision(), decoded.signed());
    }
    Frame frame = geometry.frame(decoded.samples(), 0);
    if (geometry.channels() == 3
        && decoded.colorModel().isPresent()
        && ycbcr != (decoded.colorModel().get() == ColorModel.YCBCR)) {
      ycbcr = !ycbcr;
      notes.accept(
          Text.format(
              "The %s stream decodes to %s, which contradicts PhotometricInterpretation %s. The stream is followed.",
              codec().label(), ycbcr ? "YCbCr" : "RGB", photometric));
    }
    return ycbcr ? toRgb(frame) : frame;
  }

  private boolean isSingleBit() {
    return image.integer("BitsAllocated", 0) == 1;
  }

  private int heldFrames() {
    return onlyFrame == 0 ? frames(image) : 1;
  }

  private ImagePixelModule geometry() {
    int channels = image.integer("SamplesPerPixel", 1);
    if (!(channels == 1
        ? ONE_CHANNEL.contains(photometric)
        : channels == 3 && THREE_CHANNELS.contains(photometric))) {
      throw new BadInputException(
          Text.format(
              "PhotometricInterpretation %s with %d samples a pixel cannot be rendered.",
              Text.quote(photometric), channels));
    }
    int width = image.integer("Columns", 0);
    int height = image.integer("Rows", 0);
    if (width < 1 || height < 1 || (long) width * height > MAX_PIXELS) {
      throw new BadInputException(
          Text.format(
              "A frame of %d by %d is empty or past the limit of %d million pixels.",
              width, height, MAX_PIXELS / 1_000_000));
    }
    int allocated = image.integer("BitsAllocated", 0);
    int stored = image.integer("BitsStored", allocated);
    Kind kind =
        !attribute.equals("PixelData")
            ? Kind.FLOATING
            : image.integer("PixelRepresentation", 0) == 0 ? Kind.UNSIGNED : Kind.SIGNED;
    if (kind == Kind.FLOATING && channels > 1) {
      throw new BadInputException("Floating-point pixels must be gray.");
    }
    return new ImagePixelModule(
        width,
        height,
        channels,
        new SampleFormat(
            allocated == 1 ? 8 : allocated, stored, image.integer("HighBit", stored - 1), kind));
  }

  private Codec codec() {
    return Codec.of(file)
        .orElseThrow(
            () ->
                new BadInputException(
                    Text.format(
                        "Transfer syntax %s with %d bits cannot be decoded here. Decompress the image, or render it through a gateway, which asks the PACS for it uncompressed.",
                        Text.quote(file.transferSyntax()), geometry.format().bitsStored())));
  }

  private Frame uncompressed(int index) {
    if (photometric.endsWith("CT")) {
      throw new BadInputException(
          "Pixels that are " + describe() + " are ambiguous in this transfer syntax.");
    }
    byte[] data = image.bytes(attribute);
    boolean packed = isSingleBit();
    boolean halved =
        photometric.equals("YBR_FULL_422") && data.length < (long) geometry.bytes() * heldFrames();
    long frameBits =
        packed ? samples() : 8L * (halved ? geometry.bytes() / 3 * 2 : geometry.bytes());
    if (8L * data.length / frameBits <= index) {
      throw new BadInputException(
          Text.format(
              "The pixel data has %d bytes, too few for frame %d of %s.",
              data.length, index + 1, describe()));
    }
    long firstBit = frameBits * index;
    int offset = (int) (firstBit / 8);
    if (packed) {
      return geometry.frame(geometry.unpack(data, firstBit), 0);
    }
    if (halved) {
      if (geometry.width() % 2 != 0) {
        throw new BadInputException("YBR_FULL_422 needs an even number of columns.");
      }
      // Two pixels are stored as Y, Y, Cb, Cr.
      return gathered(data, offset, (pixel, c) -> pixel / 2 * 4 + (c == 0 ? pixel % 2 : 1 + c));
    }
    return geometry.channels() == 3 && image.integer("PlanarConfiguration", 0) == 1
        ? gathered(data, offset, (pixel, c) -> c * geometry.pixels() + pixel)
        : geometry.frame(data, offset);
  }

  /** Interleaves samples, given the place of each channel of each pixel. */
  private Frame gathered(byte[] data, int offset, IntBinaryOperator place) {
    int bytes = geometry.format().bytes();
    byte[] cells = new byte[geometry.bytes()];
    for (int i = 0; i < cells.length; i++) {
      int sample = i / bytes;
      cells[i] = data[offset + place.applyAsInt(sample / 3, sample % 3) * bytes + i % bytes];
    }
    return geometry.frame(cells, 0);
  }

  /** PS3.3 C.7.6.3.1.2. */
  private Frame toRgb(Frame frame) {
    SampleFormat format = frame.format();
    if (format.kind() != Kind.UNSIGNED
        || format.bytes() > 2
        || format.highBit() != format.bitsStored() - 1) {
      throw new BadInputException(
          "YCbCr can be rendered only from unsigned samples of up to 16 bits.");
    }
    int top = (1 << format.bitsStored()) - 1;
    int half = (top + 1) / 2;
    ByteBuffer cells =
        ByteBuffer.wrap(frame.data(), frame.offset(), geometry.bytes())
            .order(ByteOrder.LITTLE_ENDIAN);
    IntSupplier next = () -> (format.bytes() == 1 ? cells.get() : cells.getChar()) & top;
    byte[] rgb = new byte[geometry.bytes()];
    for (int i = 0; i < 3 * geometry.pixels(); i += 3) {
      int y = next.getAsInt();
      int blue = next.getAsInt() - half;
      int red = next.getAsInt() - half;
      geometry.put(rgb, i, clamped(y + 1.402 * red, top));
      geometry.put(rgb, i + 1, clamped(y - 0.344136 * blue - 0.714136 * red, top));
      geometry.put(rgb, i + 2, clamped(y + 1.772 * blue, top));
    }
    return geometry.frame(rgb, 0);
  }

  private static int clamped(double level, int top) {
    return (int) Math.max(0, Math.min(top, Math.round(level)));
  }
}
