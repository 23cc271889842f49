package org.isolume.core.image;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.isolume.core.BadInputException;
import org.jspecify.annotations.Nullable;

/** A TIFF or BigTIFF file that is read as it is needed. Any number of threads may read at once. */
public final class TiffFile implements Closeable {
  private static final int MAX_DIRECTORIES = 100_000;
  private static final int MAX_DEPTH = 8;

  private final FileChannel channel;
  private final String name;
  private final long size;
  private final ByteOrder order;
  private final boolean big;

  /** Opens a file that {@link #isTiff} has accepted; the name is what messages call it. */
  public TiffFile(Path path, String name) throws IOException {
    this.name = name;
    channel = FileChannel.open(path);
    size = channel.size();
    ByteBuffer start = ByteBuffer.allocate(4);
    channel.read(start, 0);
    order = start.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    big = start.order(order).getShort(2) == '+';
  }

  /** By a file's first four bytes. */
  public static boolean isTiff(byte[] start) {
    return Set.of("II*\0", "MM\0*", "II+\0", "MM\0+")
        .contains(new String(start, 0, Math.min(4, start.length), StandardCharsets.ISO_8859_1));
  }

  public boolean isBig() {
    return big;
  }

  /** The directories of the file's pages, each with those below it. */
  public List<TiffDirectory> directories() {
    try {
      List<TiffDirectory> pages = chain(offset(read(big ? 8 : 4, offsetBytes())));
      if (pages.isEmpty()) {
        throw new IOException("it has no pages");
      }
      return pages;
    } catch (IOException e) {
      throw unusable(e.getMessage(), e);
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  ByteOrder order() {
    return order;
  }

  int offsetBytes() {
    return big ? 8 : 4;
  }

  long offset(ByteBuffer buffer) {
    return big ? buffer.getLong() : Integer.toUnsignedLong(buffer.getInt());
  }

  BadInputException unusable(@Nullable String reason, Exception cause) {
    return new BadInputException(
        "Cannot use " + name + ": " + (reason == null ? "it is damaged" : reason) + ".", cause);
  }

  void require(long offset, long length) throws IOException {
    if (offset < 0 || length < 0 || length > size - offset) {
      throw new EOFException("it was cut short, or points past its own end");
    }
  }

  ByteBuffer read(long offset, int length) throws IOException {
    require(offset, length);
    byte[] bytes = new byte[length];
    stream(offset, length, false).readNBytes(bytes, 0, length);
    return ByteBuffer.wrap(bytes).order(order);
  }

  /**
   * @param reversed whether each byte's bits are stored from the lowest up
   */
  InputStream stream(long offset, long length, boolean reversed) throws IOException {
    require(offset, length);
    return new InputStream() {
      private long at = offset;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
      }

      @Override
      public int read(byte[] bytes, int from, int most) throws IOException {
        if (at == offset + length) {
          return -1;
        }
        int wanted = (int) Math.min(Math.min(most, 1 << 20), offset + length - at);
        int count = channel.read(ByteBuffer.wrap(bytes, from, wanted), at);
        if (count < 0) {
          throw new EOFException("it shrank while it was read");
        }
        for (int i = from; reversed && i < from + count; i++) {
          bytes[i] = (byte) (Integer.reverse(bytes[i]) >>> 24);
        }
        at += count;
        return count;
      }
    };
  }

  private List<TiffDirectory> chain(long first) throws IOException {
    Set<Long> seen = new HashSet<>();
    List<TiffDirectory> pages = new ArrayList<>();
    for (long at = first; at != 0; at = pages.get(pages.size() - 1).next) {
      if (!seen.add(at)) {
        throw new IOException("its pages form a loop");
      }
      pages.add(directory(at, "page " + (pages.size() + 1), 0, seen));
    }
    return pages;
  }

  /** Directories below a page may be listed, or chained, or both. */
  private TiffDirectory directory(long at, String label, int depth, Set<Long> seen)
      throws IOException {
    if (seen.size() > MAX_DIRECTORIES || depth > MAX_DEPTH) {
      throw new IOException("it has more than 100,000 pages, or they nest more than 8 deep");
    }
    TiffDirectory directory = new TiffDirectory(this, at, label);
    List<TiffDirectory> below = directory.below;
    for (long listed : directory.numbers(TiffTags.SUB_IFDS)) {
      for (long next = listed;
          next != 0 && seen.add(next);
          next = below.get(below.size() - 1).next) {
        below.add(directory(next, label + "." + (below.size() + 1), depth + 1, seen));
      }
    }
    return directory;
  }
}
