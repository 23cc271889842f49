package org.isolume.core.image;

import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import javax.imageio.ImageReader;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFField;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.isolume.core.BadInputException;
import org.w3c.dom.NodeList;

/** The samples of a PNG, TIFF or JPEG file as they are stored, and its embedded profile. */
public final class ImageFile {
  public static final int MAX_PROFILE_BYTES = 40 << 20;

  private static final long MAX_PIXELS = 250_000_000;

  private final Raster samples;
  private final int bits;
  private final byte[] profile;

  private ImageFile(Raster samples, int bits, byte[] profile) {
    this.samples = samples;
    this.bits = bits;
    this.profile = profile;
  }

  /** Reads a file; the name is what messages call it. */
  public static ImageFile read(byte[] content, String name) {
    String format = format(content, name);
    try {
      return decode(content, format);
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          "Cannot use "
              + name
              + ": "
              + Objects.requireNonNullElse(e.getMessage(), "it is damaged")
              + ".",
          e);
    }
  }

  private static ImageFile decode(byte[] content, String format) throws IOException {
    ImageReader reader = JdkCodecs.reader(format);
    List<String> warnings = new ArrayList<>();
    reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
    try {
      JpegParts jpeg = format.equals("jpeg") ? new JpegParts(content) : null;
      reader.setInput(stream(jpeg == null ? content : jpeg.withoutProfile()));
      long pixels = (long) reader.getWidth(0) * reader.getHeight(0);
      if (pixels > MAX_PIXELS) {
        throw new IOException("it has more than 250 megapixels");
      }
      if (pixels * 8 > Runtime.getRuntime().maxMemory() / 2) {
        throw new IOException("its " + pixels / 1_000_000 + " megapixels need a larger Java heap");
      }
      if (jpeg == null) {
        return format.equals("png")
            ? of(reader.read(0, null), pngProfile(reader.getImageMetadata(0)))
            : tiff(reader, content);
      }
      BufferedImage image = reader.read(0, null);
      // The decoder fills in what is missing with gray, and only warns.
      if (warnings.stream().anyMatch(text -> text.matches("(?is).*(truncated|premature).*"))) {
        throw new IOException("it was cut short");
      }
      if (image.getRaster().getNumBands() == 4) {
        throw new IOException("its pixels are neither gray nor RGB");
      }
      return of(image, jpeg.profile());
    } finally {
      reader.dispose();
    }
  }

  /** A band for gray or three for RGB, and then one for alpha if there is any. */
  public Raster samples() {
    return samples;
  }

  /** 8 or 16. */
  public int bits() {
    return bits;
  }

  /** No bytes if the file has none. */
  public byte[] profile() {
    return profile.clone();
  }

  public static BufferedImage blank(int width, int height, int channels, int bits) {
    boolean alpha = channels % 2 == 0;
    ColorModel model =
        new ComponentColorModel(
            ColorSpace.getInstance(channels < 3 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB),
            alpha,
            false,
            alpha ? Transparency.TRANSLUCENT : Transparency.OPAQUE,
            bits > 8 ? DataBuffer.TYPE_USHORT : DataBuffer.TYPE_BYTE);
    return new BufferedImage(
        model, model.createCompatibleWritableRaster(width, height), false, null);
  }

  /** The content of a file in the format "png" or "tiff". */
  public static byte[] encode(BufferedImage image, String format) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageWriter writer = JdkCodecs.writer(format);
      writer.setOutput(out);
      writer.write(image);
      writer.dispose();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static ImageInputStream stream(byte[] content) {
    return new MemoryCacheImageInputStream(new ByteArrayInputStream(content));
  }

  private static String format(byte[] content, String name) {
    String start = new String(content, 0, Math.min(4, content.length), StandardCharsets.ISO_8859_1);
    if (start.endsWith("PNG")) {
      return "png";
    }
    if (start.equals("II*\0") || start.equals("MM\0*")) {
      return "tiff";
    }
    if (start.startsWith("\377\330\377")) {
      return "jpeg";
    }
    throw new BadInputException(
        name
            + (TiffFile.isTiff(content)
                ? " is a BigTIFF, which only 'isolume apply' reads."
                : " is not a PNG, TIFF or JPEG image."));
  }

  private static ImageFile of(BufferedImage image, byte[] profile) throws IOException {
    ColorModel model = image.getColorModel();
    if (model instanceof IndexColorModel palette) {
      boolean gray =
          IntStream.range(0, palette.getMapSize())
              .allMatch(
                  i ->
                      palette.getRed(i) == palette.getGreen(i)
                          && palette.getRed(i) == palette.getBlue(i));
      Raster rgb = palette.convertToIntDiscrete(image.getRaster(), palette.hasAlpha()).getRaster();
      boolean grayProfile = profile.length > 20 && profile[16] == 'G';
      int[] bands =
          gray && (profile.length == 0 || grayProfile)
              ? (palette.hasAlpha() ? new int[] {0, 3} : new int[] {0})
              : null;
      return new ImageFile(
          rgb.createChild(0, 0, rgb.getWidth(), rgb.getHeight(), 0, 0, bands), 8, profile);
    }
    int bits = model.getComponentSize(0);
    if (model.getTransferType() > DataBuffer.TYPE_USHORT
        || (bits != 8 && bits != 16)
        || model.isAlphaPremultiplied()
        || image.getRaster().getNumBands() > 4) {
      throw new IOException("it must hold unsigned samples of 8 or 16 bits, not premultiplied");
    }
    return new ImageFile(image.getRaster(), bits, profile);
  }

  private static byte[] pngProfile(IIOMetadata metadata) throws IOException {
    NodeList chunks =
        ((IIOMetadataNode) metadata.getAsTree(metadata.getNativeMetadataFormatName()))
            .getElementsByTagName("iCCP");
    if (chunks.getLength() == 0) {
      return new byte[0];
    }
    try (InputStream in =
        new InflaterInputStream(
            new ByteArrayInputStream(
                (byte[]) ((IIOMetadataNode) chunks.item(0)).getUserObject()))) {
      return in.readNBytes(MAX_PROFILE_BYTES);
    }
  }

  private static ImageFile tiff(ImageReader reader, byte[] content) throws IOException {
    if (reader.getNumImages(true) > 1) {
      throw new IOException("it has several pages; split them first");
    }
    TIFFDirectory tags = TIFFDirectory.createFromMetadata(reader.getImageMetadata(0));
    TIFFField space = tags.getTIFFField(BaselineTIFFTagSet.TAG_PHOTOMETRIC_INTERPRETATION);
    if (space != null
        && space.getAsInt(0) > BaselineTIFFTagSet.PHOTOMETRIC_INTERPRETATION_PALETTE_COLOR) {
      throw new IOException("its pixels are neither gray nor RGB");
    }
    TIFFField profile = tags.getTIFFField(BaselineTIFFTagSet.TAG_ICC_PROFILE);
    return of(
        TiffPredictor.isNeeded(tags)
            ? TiffPredictor.read(reader, content, tags)
            : reader.read(0, null),
        profile == null ? new byte[0] : profile.getAsBytes());
  }
}
