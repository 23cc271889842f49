package org.isolume.core.image;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A page of a TIFF file, in pieces: its own tiles, or bands of rows.
 *
 * <p>Where a band can begin without the one before it, any thread decodes it. Bands that lie within
 * one large compressed strip are decoded by the thread that asks for them, as it does so in order.
 */
public final class TiffPage implements ImagePage {
  /** The largest band that is made of whole strips. */
  private static final long MAX_BAND_BYTES = 4 << 20;

  final TiffDirectory tags;
  final TiffFormat format;

  private final PieceLayout parts;
  private final PieceLayout layout;
  private final long[] offsets;
  private final long[] lengths;
  private final byte[] jpegTables;

  /** Null unless the page is in JPEG 2000. */
  private final @Nullable Jpeg2000Decoder jpeg2000;

  /** A reader for each plane if the bands must be read in order, otherwise none. */
  private final PlaneReader[] shared;

  TiffPage(TiffDirectory tags, @Nullable Jpeg2000Decoder decoder) throws IOException {
    this.tags = tags;
    format = new TiffFormat(tags);
    if (format.jpeg2000 && decoder == null) {
      throw new IOException("it has JPEG 2000 compression, and no decoder was given for that");
    }
    jpeg2000 = format.jpeg2000 ? decoder : null;
    parts = format.parts;
    offsets = tags.numbers(parts.tiled() ? TiffTags.TILE_OFFSETS : TiffTags.STRIP_OFFSETS);
    lengths = tags.numbers(parts.tiled() ? TiffTags.TILE_BYTE_COUNTS : TiffTags.STRIP_BYTE_COUNTS);
    int count = parts.pieces() * format.planes;
    if (Math.min(offsets.length, lengths.length) < count) {
      throw new IOException("it does not say where all its " + count + " " + part() + "s lie");
    }
    for (int i = 0; i < count; i++) {
      tags.file.require(offsets[i], lengths[i]);
    }
    jpegTables = tags.bytes(TiffTags.JPEG_TABLES);
    int channels = parts.channels() * format.planes;
    int unit = parts.tiled() ? 0 : wholeStrips();
    layout =
        parts.tiled()
            ? parts.withPixels(channels, parts.bits())
            : PieceLayout.banded(
                parts.width(),
                parts.height(),
                channels,
                parts.bits(),
                unit > 0 ? unit : PieceLayout.BAND_UNIT);
    shared = parts.tiled() || unit > 0 ? new PlaneReader[0] : readers(0, 0);
  }

  @Override
  public PieceLayout layout() {
    return layout;
  }

  @Override
  public byte[] profile() {
    return tags.profile();
  }

  @Override
  public Supplier<byte[]> piece(int index) {
    if (shared.length > 0) {
      byte[] band = read(shared, layout.rows(index));
      return () -> band;
    }
    if (parts.tiled()) {
      boolean absent =
          IntStream.range(0, format.planes).allMatch(p -> lengths[p * parts.pieces() + index] == 0);
      return () -> absent ? new byte[0] : read(readers(index, 0), layout.rows(index));
    }
    int top = layout.top(index);
    return () ->
        read(readers(top / parts.pieceHeight(), top % parts.pieceHeight()), layout.rows(index));
  }

  /** How finely the page's own JPEG data is coded. */
  TiffJpeg jpeg() {
    int first = 0;
    while (first < parts.pieces() - 1 && lengths[first] == 0) {
      first++;
    }
    try {
      byte[] start =
          tags.file.read(offsets[first], (int) Math.min(lengths[first], 1 << 16)).array();
      return TiffJpeg.like(TiffJpeg.joined(jpegTables, start));
    } catch (IOException e) {
      throw tags.unusable(e);
    }
  }

  /** The fewest rows at which both a band and a strip can begin, or 0 if they are too many. */
  private int wholeStrips() {
    if (format.compression == TiffCompression.NONE) {
      return PieceLayout.BAND_UNIT;
    }
    BigInteger strip = BigInteger.valueOf(parts.pieceHeight());
    long rows =
        strip.longValue()
            * PieceLayout.BAND_UNIT
            / strip.gcd(BigInteger.valueOf(PieceLayout.BAND_UNIT)).longValue();
    return rows == PieceLayout.BAND_UNIT
            || rows * parts.rowBytes() * format.planes <= MAX_BAND_BYTES
        ? (int) rows
        : 0;
  }

  private PlaneReader[] readers(int part, int row) {
    return IntStream.range(0, format.planes)
        .mapToObj(plane -> new PlaneReader(plane, part, row))
        .toArray(PlaneReader[]::new);
  }

  private byte[] read(PlaneReader[] readers, int rows) {
    byte[] pixels =
        readers.length == 1 ? readers[0].read(rows) : new byte[rows * layout.rowBytes()];
    for (int plane = 0; readers.length > 1 && plane < readers.length; plane++) {
      SampleRows.interleave(readers[plane].read(rows), plane, layout, pixels);
    }
    if (format.photometric == TiffTags.WHITE_IS_ZERO) {
      SampleRows.invertFirstChannel(pixels, layout);
    }
    return pixels;
  }

  private String part() {
    return parts.tiled() ? "tile" : "strip";
  }

  /** Reads a plane's rows in order, from one strip on into the next. */
  private final class PlaneReader {
    private final int plane;
    private int part;
    private int row;
    private InputStream in = InputStream.nullInputStream();
    private boolean open;

    /** Only an uncompressed strip can be entered at a row other than its first. */
    PlaneReader(int plane, int part, int row) {
      this.plane = plane;
      this.part = part;
      this.row = row;
    }

    byte[] read(int rows) {
      byte[] bytes = new byte[rows * parts.rowBytes()];
      try {
        for (int at = 0; at < bytes.length; ) {
          at += readFromPart(bytes, at);
        }
      } catch (IOException e) {
        throw tags.unusable(
            new IOException(part() + " " + (index() + 1) + " is damaged: " + e.getMessage(), e));
      }
      int sampleBytes = parts.bits() / 8;
      if (sampleBytes > 1 && jpeg2000 == null && tags.file.order() == ByteOrder.BIG_ENDIAN) {
        SampleRows.swapBytes(bytes, 0, bytes.length);
      }
      if (format.predicted) {
        SampleRows.addUp(bytes, parts.rowBytes(), parts.pixelBytes(), sampleBytes);
      }
      return bytes;
    }

    private int readFromPart(byte[] bytes, int at) throws IOException {
      if (!open) {
        in = open();
        open = true;
      }
      int rows = Math.min(parts.rows(part) - row, (bytes.length - at) / parts.rowBytes());
      int length = rows * parts.rowBytes();
      if (in.readNBytes(bytes, at, length) < length) {
        throw new EOFException("it holds too few pixels");
      }
      row += rows;
      if (row == parts.rows(part)) {
        // Deflate's checksum comes after the last pixel, and is checked when it is reached.
        if (format.compression == TiffCompression.DEFLATE) {
          in.read();
        }
        in.close();
        open = false;
        part++;
        row = 0;
      }
      return length;
    }

    private InputStream open() throws IOException {
      long skipped = Math.min(lengths[index()], (long) row * parts.rowBytes());
      InputStream stored =
          tags.file.stream(
              offsets[index()] + skipped, lengths[index()] - skipped, format.reversedBits);
      if (format.compression != TiffCompression.JPEG) {
        return format.compression.decode(stored);
      }
      long plausible = Math.min(1 << 30, (1 << 20) + 4L * parts.rowBytes() * parts.pieceHeight());
      byte[] coded = stored.readNBytes((int) plausible);
      return new ByteArrayInputStream(
          jpeg2000 == null ? decodeJpeg(coded) : decodeJpeg2000(jpeg2000, coded));
    }

    private byte[] decodeJpeg(byte[] coded) throws IOException {
      return TiffJpeg.decode(
          TiffJpeg.joined(jpegTables, coded),
          parts.pieceWidth(),
          parts.rows(part),
          parts.pieceHeight() + PieceLayout.BAND_UNIT,
          parts.channels(),
          format.yCbCr);
    }

    private byte[] decodeJpeg2000(Jpeg2000Decoder decoder, byte[] coded) throws IOException {
      Jpeg2000Decoder.Components decoded =
          decoder.decode(
              coded, parts.pieceWidth(), parts.rows(part), parts.channels(), parts.bits());
      if (format.yCbCr && !decoded.rgb()) {
        SampleRows.yCbCrToRgb(decoded.samples());
      }
      return decoded.samples();
    }

    private int index() {
      return plane * parts.pieces() + part;
    }
  }
}
