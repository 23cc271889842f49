package org.isolume.cli;

import com.google.protobuf.ByteString;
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
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFField;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.isolume.core.BadInputException;
import org.w3c.dom.NodeList;

/** The samples of a PNG or TIFF file as they are stored, and its embedded profile, or no bytes. */
record ImageFile(Raster samples, int bits, ByteString profile) {
  private static final long MAX_PIXELS = 250_000_000;
  static final int MAX_PROFILE_BYTES = 40 << 20;

  static ImageFile read(Path path) {
    byte[] content = UserFiles.read(path, 1 << 30);
    String start = new String(content, 0, Math.min(4, content.length), StandardCharsets.ISO_8859_1);
    boolean png = start.endsWith("PNG");
    if (!png && !start.equals("II*\0") && !start.equals("MM\0*")) {
      throw new BadInputException(path + " is not a PNG or TIFF image (BigTIFF is not read).");
    }
    ImageReader reader = fromJdk(ImageIO.getImageReadersByFormatName(png ? "png" : "tiff"));
    try {
      reader.setInput(new MemoryCacheImageInputStream(new ByteArrayInputStream(content)));
      if ((long) reader.getWidth(0) * reader.getHeight(0) > MAX_PIXELS) {
        throw new IOException("it has more than 250 megapixels");
      }
      if (reader.getNumImages(true) > 1) {
        throw new IOException("it has several pages; split them first");
      }
      ByteString profile =
          png ? pngProfile(reader.getImageMetadata(0)) : tiffProfile(reader.getImageMetadata(0));
      return of(reader.read(0, null), profile);
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          "Cannot use "
              + path
              + ": "
              + Objects.requireNonNullElse(e.getMessage(), "it is damaged")
              + ".",
          e);
    } finally {
      reader.dispose();
    }
  }

  /** The format that a file's name asks for. */
  static String format(Path path) {
    String name = UserFiles.nameOf(path).toLowerCase(Locale.ROOT);
    if (!name.matches(".*\\.(png|tiff?)")) {
      throw new BadInputException(
          "The output's name must end in .png, .tif or .tiff, and " + path + " does not.");
    }
    return name.endsWith(".png") ? "png" : "tiff";
  }

  static BufferedImage blank(int width, int height, int channels, int bits) {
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

  static void write(BufferedImage image, Path path) throws IOException {
    ImageWriter writer = fromJdk(ImageIO.getImageWritersByFormatName(format(path)));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.write(image);
    } finally {
      writer.dispose();
    }
    UserFiles.write(path, bytes.toByteArray());
  }

  private static ImageFile of(BufferedImage image, ByteString profile) throws IOException {
    ColorModel model = image.getColorModel();
    if (model instanceof IndexColorModel palette) {
      boolean gray =
          IntStream.range(0, palette.getMapSize())
              .allMatch(
                  i ->
                      palette.getRed(i) == palette.getGreen(i)
                          && palette.getRed(i) == palette.getBlue(i));
      Raster rgb = palette.convertToIntDiscrete(image.getRaster(), false).getRaster();
      boolean grayProfile = profile.size() > 20 && profile.byteAt(16) == 'G';
      int[] bands =
          gray && (profile.isEmpty() || grayProfile)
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

  private static ByteString pngProfile(IIOMetadata metadata) throws IOException {
    NodeList chunks =
        ((IIOMetadataNode) metadata.getAsTree(metadata.getNativeMetadataFormatName()))
            .getElementsByTagName("iCCP");
    if (chunks.getLength() == 0) {
      return ByteString.EMPTY;
    }
    try (InputStream in =
        new InflaterInputStream(
            new ByteArrayInputStream(
                (byte[]) ((IIOMetadataNode) chunks.item(0)).getUserObject()))) {
      return ByteString.copyFrom(in.readNBytes(MAX_PROFILE_BYTES));
    }
  }

  private static ByteString tiffProfile(IIOMetadata metadata) throws IOException {
    TIFFDirectory tags = TIFFDirectory.createFromMetadata(metadata);
    TIFFField space = tags.getTIFFField(BaselineTIFFTagSet.TAG_PHOTOMETRIC_INTERPRETATION);
    if (space != null
        && space.getAsInt(0) > BaselineTIFFTagSet.PHOTOMETRIC_INTERPRETATION_PALETTE_COLOR) {
      throw new IOException("its pixels are neither gray nor RGB");
    }
    TIFFField profile = tags.getTIFFField(BaselineTIFFTagSet.TAG_ICC_PROFILE);
    return profile == null ? ByteString.EMPTY : ByteString.copyFrom(profile.getAsBytes());
  }

  /** Libraries register plug-ins of their own, some of which need native code. */
  private static <T> T fromJdk(Iterator<T> plugIns) {
    T plugIn = plugIns.next();
    return plugIn.getClass().getModule().equals(ImageIO.class.getModule())
        ? plugIn
        : fromJdk(plugIns);
  }
}
