package org.isolume.core.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.jspecify.annotations.Nullable;

/** The tags of one page of a TIFF file. Their values are read when they are asked for. */
public final class TiffDirectory {
  private static final int MAX_TAGS = 4096;
  private static final int MAX_VALUE_BYTES = 256 << 20;

  final TiffFile file;
  final long next;
  final List<TiffDirectory> below = new ArrayList<>();

  /** Such as "page 2", or "page 1.3" for the third image below the first page. */
  private final String label;

  private final long firstEntry;
  private final char[] tags;

  TiffDirectory(TiffFile file, long offset, String label) throws IOException {
    this.file = file;
    this.label = label;
    int countBytes = file.isBig() ? 8 : 2;
    ByteBuffer start = file.read(offset, countBytes);
    long count = file.isBig() ? start.getLong() : start.getChar();
    if (count < 0 || count > MAX_TAGS) {
      throw new IOException(label + " declares " + count + " tags");
    }
    firstEntry = offset + countBytes;
    tags = new char[(int) count];
    ByteBuffer entries = file.read(firstEntry, tags.length * entryBytes() + file.offsetBytes());
    for (int i = 0; i < tags.length; i++) {
      tags[i] = entries.getChar(i * entryBytes());
    }
    next = file.offset(entries.position(tags.length * entryBytes()));
  }

  /** No bytes if the page has none. */
  public byte[] profile() {
    try {
      return bytes(TiffTags.ICC_PROFILE);
    } catch (IOException e) {
      throw unusable(e);
    }
  }

  /** The smaller images of a pyramid, where the file keeps them below the page. */
  public List<TiffDirectory> below() {
    return List.copyOf(below);
  }

  /** Refuses a page that cannot be streamed, or is in JPEG 2000, and says why. */
  public TiffPage page() {
    return page(null);
  }

  /** Refuses a page that cannot be streamed, and says why. */
  public TiffPage page(@Nullable Jpeg2000Decoder jpeg2000) {
    try {
      return new TiffPage(this, jpeg2000);
    } catch (IOException e) {
      throw unusable(e);
    }
  }

  /** Whether it is a palette or few-bit image, which only {@link ImageFile} reads. */
  public boolean isIndexed() {
    try {
      long photometric = number(TiffTags.PHOTOMETRIC, TiffTags.BLACK_IS_ZERO);
      return photometric == TiffTags.PALETTE
          || (photometric <= TiffTags.BLACK_IS_ZERO && number(TiffTags.BITS_PER_SAMPLE, 1) < 8);
    } catch (IOException e) {
      throw unusable(e);
    }
  }

  BadInputException unusable(IOException fault) {
    return file.unusable(label + ": " + fault.getMessage(), fault);
  }

  Optional<TiffField> field(int tag) throws IOException {
    int index = 0;
    while (index < tags.length && tags[index] != tag) {
      index++;
    }
    if (index == tags.length) {
      return Optional.empty();
    }
    ByteBuffer entry = file.read(firstEntry + (long) index * entryBytes() + 2, entryBytes() - 2);
    int type = entry.getChar();
    long count = file.offset(entry);
    int width = TiffField.width(type);
    if (width == 0 || count < 0 || count > MAX_VALUE_BYTES / width) {
      throw new IOException("tag " + tag + " declares " + count + " values of type " + type);
    }
    int length = (int) count * width;
    byte[] bytes = new byte[length];
    (length <= file.offsetBytes() ? entry : file.read(file.offset(entry), length)).get(bytes);
    return Optional.of(new TiffField(type, bytes, file.order()));
  }

  /** None if the tag is absent. */
  long[] numbers(int tag) throws IOException {
    return field(tag).map(TiffField::numbers).orElse(new long[0]);
  }

  byte[] bytes(int tag) throws IOException {
    return field(tag).map(field -> field.bytes).orElse(new byte[0]);
  }

  /** The value of a tag, which must be the same for every sample. */
  long number(int tag, long otherwise) throws IOException {
    long[] numbers = numbers(tag);
    for (long number : numbers) {
      if (number != numbers[0]) {
        throw new IOException("tag " + tag + " differs between the channels");
      }
    }
    return numbers.length == 0 ? otherwise : numbers[0];
  }

  private int entryBytes() {
    return 4 + 2 * file.offsetBytes();
  }
}
