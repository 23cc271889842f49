package org.isolume.core.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Writes a little-endian TIFF file piece by piece. The directories come last, when it is known
 * whether the file has to be a BigTIFF.
 */
public final class TiffWriter {
  private static final int HEADER_BYTES = 16;
  private static final long CLASSIC_LIMIT = 1L << 32;

  private final FileChannel out;
  private final List<Sheet> pages = new ArrayList<>();
  private long end = HEADER_BYTES;
  private long directoryBytes;
  private boolean big;

  /**
   * @param big whether to write a BigTIFF even if the file stays under 4 GiB
   */
  public TiffWriter(FileChannel out, boolean big) {
    this.out = out;
    this.big = big;
  }

  /** A page that is being written. A piece with no bytes is left out. */
  public final class Sheet implements PageSink {
    private final TiffStyle style;
    private final long[] offsets;
    private final long[] lengths;
    private final List<Sheet> below = new ArrayList<>();

    private Sheet(TiffStyle style) {
      this.style = style;
      offsets = new long[style.layout.pieces() * style.planes];
      lengths = new long[offsets.length];
    }

    @Override
    public Encoded encode(int index, byte[] pixels) throws IOException {
      byte[][] planes = new byte[pixels.length == 0 ? 0 : style.planes][];
      for (int plane = 0; plane < planes.length; plane++) {
        planes[plane] = style.encode(pixels, plane);
      }
      return () -> {
        for (int plane = 0; plane < planes.length; plane++) {
          int part = plane * style.layout.pieces() + index;
          lengths[part] = planes[plane].length;
          offsets[part] = append(planes[plane]);
        }
      };
    }
  }

  /** Adds a page after the others, or else an image below a page. */
  public Sheet add(TiffStyle style, @Nullable Sheet above) {
    Sheet sheet = new Sheet(style);
    (above == null ? pages : above.below).add(sheet);
    directoryBytes += 1024 + 16L * sheet.offsets.length;
    for (TiffField field : style.fields().values()) {
      directoryBytes += field.bytes.length;
      big |= field.type >= TiffField.LONG8;
    }
    return sheet;
  }

  /** Writes the directories and the header, once every piece is written. */
  public void finish() throws IOException {
    big |= end + directoryBytes >= CLASSIC_LIMIT;
    long first = writeChain(pages)[0];
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
    header.order(ByteOrder.LITTLE_ENDIAN).put((byte) 'I').put((byte) 'I');
    if (big) {
      header.putShort((short) '+').putInt(8).putLong(first);
    } else {
      header.putShort((short) '*').putInt((int) first);
    }
    write(header.array(), 0);
  }

  /** Gives the directories' offsets. Each is told of the next once that is written. */
  private long[] writeChain(List<Sheet> sheets) throws IOException {
    long[] starts = new long[sheets.size()];
    long link = 0;
    for (int i = 0; i < starts.length; i++) {
      starts[i] = writeDirectory(sheets.get(i));
      if (i > 0) {
        write(offsets(starts[i]).bytes, link);
      }
      link = end - offsetBytes();
    }
    return starts;
  }

  private long writeDirectory(Sheet sheet) throws IOException {
    Map<Integer, TiffField> fields = new TreeMap<>(sheet.style.fields());
    boolean tiled = sheet.style.layout.tiled();
    fields.put(tiled ? TiffTags.TILE_OFFSETS : TiffTags.STRIP_OFFSETS, offsets(sheet.offsets));
    fields.put(
        tiled ? TiffTags.TILE_BYTE_COUNTS : TiffTags.STRIP_BYTE_COUNTS, offsets(sheet.lengths));
    if (!sheet.below.isEmpty()) {
      fields.put(TiffTags.SUB_IFDS, offsets(writeChain(sheet.below)));
    }
    int width = offsetBytes();
    ByteBuffer directory =
        ByteBuffer.allocate((big ? 8 : 2) + fields.size() * (4 + 2 * width) + width);
    directory.order(ByteOrder.LITTLE_ENDIAN);
    directory.put(TiffField.of(big ? TiffField.LONG8 : TiffField.SHORT, fields.size()).bytes);
    for (Map.Entry<Integer, TiffField> entry : fields.entrySet()) {
      TiffField field = entry.getValue();
      directory.putShort(entry.getKey().shortValue()).putShort((short) field.type);
      directory.put(offsets(field.count()).bytes);
      byte[] value =
          field.bytes.length <= width ? field.bytes : offsets(appendOnWord(field.bytes)).bytes;
      directory.put(value).put(new byte[width - value.length]);
    }
    return appendOnWord(directory.array());
  }

  private TiffField offsets(long... values) {
    return TiffField.of(big ? TiffField.LONG8 : TiffField.LONG, values);
  }

  private int offsetBytes() {
    return big ? 8 : 4;
  }

  private long appendOnWord(byte[] bytes) throws IOException {
    end += end % 2;
    return append(bytes);
  }

  private long append(byte[] bytes) throws IOException {
    write(bytes, end);
    end += bytes.length;
    return end - bytes.length;
  }

  private void write(byte[] bytes, long offset) throws IOException {
    for (ByteBuffer buffer = ByteBuffer.wrap(bytes); buffer.hasRemaining(); ) {
      out.write(buffer, offset + buffer.position());
    }
  }
}
