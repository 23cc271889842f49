package org.isolume.gateway.dicomio;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.dicomio.ReadLimits.Bulk;
import org.jspecify.annotations.Nullable;

/**
 * Parses one data set (PS3.5 7). The toolkit's own parser cannot bound memory or nesting, and fails
 * on a header that names the wrong encoding.
 */
final class DataSetReader {
  private static final long UNDEFINED = 0xFFFFFFFFL;
  private static final long OPEN_END = Long.MAX_VALUE;
  private static final int PREAMBLE_BYTES = 128;
  private static final int SMALL_VALUE_BYTES = 1 << 16;
  private static final int BYTES_PER_ENTRY = 96;
  private static final Set<String> DEFLATED =
      Set.of(DicomFile.DEFLATED, "1.2.840.10008.1.2.4.95", "1.2.840.10008.1.2.4.205");

  private final ReadLimits limits;
  private InputStream in;
  private ByteOrder order = ByteOrder.LITTLE_ENDIAN;
  private boolean explicit = true;
  private long position;
  private long memory;
  private int attribute;
  private ToIntFunction<DataSet> frameChoice = image -> 0;
  private int onlyFrame;

  DataSetReader(InputStream in, ReadLimits limits) {
    this.in = in instanceof ByteArrayInputStream ? in : new BufferedInputStream(in, 1 << 16);
    this.limits = limits;
  }

  DicomFile file() throws IOException {
    byte[] start = peek(PREAMBLE_BYTES + 4);
    if (new String(start, US_ASCII).startsWith("DICM", PREAMBLE_BYTES)) {
      in.skipNBytes(start.length);
    } else if (start.length < 8 || !List.of(2, 8, 0x800).contains(firstGroup(start))) {
      throw new BadInputException("It is not a DICOM file.");
    }
    DataSet meta = new DataSet();
    try {
      for (byte[] next = peek(8); next.length == 8 && firstGroup(next) == 2; next = peek(8)) {
        explicit = showsVr(next);
        element(meta, tag(), OPEN_END, 0);
      }
    } catch (EOFException e) {
      throw cutShort(e);
    }
    String syntax = meta.text("TransferSyntaxUID");
    if (syntax.isEmpty()) {
      byte[] first = peek(8);
      syntax =
          !showsVr(first)
              ? DicomFile.IMPLICIT_LITTLE_ENDIAN
              : first[0] == 0 ? DicomFile.EXPLICIT_BIG_ENDIAN : DicomFile.EXPLICIT_LITTLE_ENDIAN;
    }
    return new DicomFile(syntax, dataSet(syntax));
  }

  SingleFrame singleFrame(ToIntFunction<DataSet> choice) throws IOException {
    frameChoice = choice;
    DicomFile file = file();
    return new SingleFrame(file, onlyFrame);
  }

  DataSet dataSet(String syntax) throws IOException {
    Inflater inflater = new Inflater(true);
    try {
      if (DEFLATED.contains(syntax)) {
        in = new BufferedInputStream(new InflaterInputStream(in, inflater, 1 << 16));
      }
      if (syntax.equals(DicomFile.EXPLICIT_BIG_ENDIAN)) {
        order = ByteOrder.BIG_ENDIAN;
      }
      explicit = showsVr(peek(8));
      DataSet dataSet = new DataSet();
      while (peek(1).length > 0) {
        int tag = tag();
        if (tag == Dictionary.PIXEL_DATA && limits.bulk() == Bulk.STOP) {
          break;
        }
        element(dataSet, tag, OPEN_END, 0);
      }
      return dataSet;
    } catch (EOFException e) {
      throw cutShort(e);
    } catch (ZipException e) {
      throw new BadInputException("The deflated data set is damaged.", e);
    } finally {
      inflater.end();
    }
  }

  private void element(DataSet into, int tag, long end, int depth) throws IOException {
    if (tag >>> 16 == Dictionary.ITEM >>> 16) {
      throw malformed("is followed by an item or delimiter that is out of place");
    }
    attribute = tag;
    reserve(BYTES_PER_ENTRY);
    String vr = explicit ? new String(read(2), US_ASCII) : "UN";
    if (!Dictionary.isVr(vr)) {
      throw malformed("has no valid value representation");
    }
    boolean shortHeader = explicit && Dictionary.hasShortHeader(vr);
    long length = explicit ? number(2).getChar() : 0;
    if (!shortHeader) {
      length = length();
    }
    if (length != UNDEFINED && length > end - position) {
      throw malformed("is longer than the item that holds it");
    }
    Element element =
        vr.equals("UN") ? unknown(into, length, end, depth) : known(into, vr, length, end, depth);
    if (element != null) {
      into.elements().put(tag, element);
    }
  }

  /** An unknown value is implicit little endian inside, whatever is around it (PS3.5 6.2.2). */
  private @Nullable Element unknown(DataSet into, long length, long end, int depth)
      throws IOException {
    boolean wasExplicit = explicit;
    ByteOrder wasOrder = order;
    explicit = false;
    order = ByteOrder.LITTLE_ENDIAN;
    Element element = known(into, Dictionary.vr(attribute), length, end, depth);
    explicit = wasExplicit;
    order = wasOrder;
    return element;
  }

  private @Nullable Element known(DataSet into, String vr, long length, long end, int depth)
      throws IOException {
    if (attribute == Dictionary.PIXEL_DATA && depth == 0 && order == ByteOrder.LITTLE_ENDIAN) {
      int number = frameChoice.applyAsInt(into);
      int frames = number > 0 ? into.integer("NumberOfFrames", 1) : 1;
      if (frames > 1
          && number <= frames
          && (length == UNDEFINED || SingleFrame.nativeBytes(into) > 0)) {
        onlyFrame = number;
        return length == UNDEFINED
            ? compressedFrame(frames)
            : new Element.Plain(vr, nativeFrame(into, frames, length));
      }
    }
    if (attribute == Dictionary.PIXEL_DATA && length == UNDEFINED) {
      return fragments();
    }
    if (vr.equals("SQ") || length == UNDEFINED) {
      return sequence(into, length, end, depth + 1);
    }
    byte[] value = value(length);
    if (value == null) {
      if (attribute == Dictionary.PIXEL_DATA) {
        into.pixelsSkipped(length);
      }
      return null;
    }
    if (order == ByteOrder.BIG_ENDIAN) {
      Values.swap(value, Dictionary.width(vr));
    }
    return new Element.Plain(vr, value);
  }

  private Element sequence(DataSet parent, long length, long outerEnd, int depth)
      throws IOException {
    if (depth > limits.maxDepth()) {
      throw malformed("nests sequences deeper than the limit of " + limits.maxDepth());
    }
    List<DataSet> items = new ArrayList<>();
    long end = length == UNDEFINED ? outerEnd : position + length;
    while (position < end) {
      int tag = tag();
      long itemLength = length();
      if (tag == Dictionary.SEQUENCE_END) {
        break;
      }
      if (tag != Dictionary.ITEM) {
        throw malformed("is in a sequence that holds something other than items");
      }
      reserve(BYTES_PER_ENTRY);
      items.add(item(parent, itemLength == UNDEFINED ? end : position + itemLength, depth));
    }
    if (position > end) {
      throw malformed("runs past the end of its sequence");
    }
    return new Element.Items(items);
  }

  private DataSet item(DataSet parent, long end, int depth) throws IOException {
    DataSet item = new DataSet(parent);
    while (position < end) {
      int tag = tag();
      if (tag == Dictionary.ITEM_END) {
        read(4);
        break;
      }
      element(item, tag, end, depth);
    }
    return item;
  }

  private @Nullable Element fragments() throws IOException {
    List<byte[]> fragments = new ArrayList<>();
    while (nextFragment()) {
      byte[] fragment = value(length());
      if (fragment != null) {
        reserve(BYTES_PER_ENTRY);
        fragments.add(fragment);
      }
    }
    return limits.bulk() == Bulk.SKIP ? null : new Element.Fragments(List.copyOf(fragments));
  }

  /** Reads up to the next fragment's length, or past the delimiter after the last. */
  private boolean nextFragment() throws IOException {
    int tag = tag();
    if (tag == Dictionary.SEQUENCE_END) {
      read(4);
      return false;
    }
    if (tag != Dictionary.ITEM) {
      throw malformed("holds something other than fragments");
    }
    return true;
  }

  private Element compressedFrame(int frames) throws IOException {
    if (!nextFragment()) {
      throw malformed("has no fragments");
    }
    FrameFragments picked = new FrameFragments(kept(length()), onlyFrame - 1, frames);
    while (nextFragment()) {
      long length = length();
      if (picked.wants(peek(FrameFragments.HEAD_BYTES), length)) {
        reserve(BYTES_PER_ENTRY);
        picked.keep(kept(length));
      } else {
        skip(length);
      }
    }
    return SingleFrame.fragment(picked.frame());
  }

  private byte[] nativeFrame(DataSet image, int frames, long length) throws IOException {
    long bytes = SingleFrame.nativeBytes(image);
    if (image.text("PhotometricInterpretation").equals("YBR_FULL_422") && length / frames < bytes) {
      bytes = Math.max(1, bytes / 3 * 2);
    }
    if (length / bytes < onlyFrame) {
      throw malformed("has too few bytes for frame " + onlyFrame);
    }
    skip(bytes * (onlyFrame - 1));
    byte[] frame = kept(bytes);
    skip(length - bytes * onlyFrame);
    return frame;
  }

  private byte @Nullable [] value(long length) throws IOException {
    if (limits.bulk() == Bulk.SKIP
        && (attribute == Dictionary.PIXEL_DATA || length > SMALL_VALUE_BYTES)) {
      skip(length);
      return null;
    }
    return kept(length);
  }

  private byte[] kept(long length) throws IOException {
    reserve(length);
    return read((int) length);
  }

  private void skip(long length) throws IOException {
    if (length > 0) {
      // A file lets one skip past its end, so the last byte is read.
      in.skipNBytes(length - 1);
      position += length - 1;
      read(1);
    }
  }

  private void reserve(long bytes) {
    memory += bytes;
    if (memory > limits.maxBytes()) {
      throw malformed(
          "takes it past the limit of " + Text.number(limits.maxBytes() / 0x1p20) + " MiB");
    }
  }

  private int tag() throws IOException {
    ByteBuffer halves = number(4);
    return halves.getChar() << 16 | halves.getChar();
  }

  private long length() throws IOException {
    return Integer.toUnsignedLong(number(4).getInt());
  }

  private ByteBuffer number(int bytes) throws IOException {
    return ByteBuffer.wrap(read(bytes)).order(order);
  }

  /** Memory is taken only for bytes that are there, whatever length was claimed. */
  private byte[] read(int length) throws IOException {
    int expected =
        length <= SMALL_VALUE_BYTES ? length : Math.max(SMALL_VALUE_BYTES, in.available());
    byte[] bytes = new byte[Math.min(length, expected)];
    int filled = in.readNBytes(bytes, 0, bytes.length);
    while (filled == bytes.length && filled < length) {
      bytes = Arrays.copyOf(bytes, (int) Math.min(length, 2L * filled));
      filled += in.readNBytes(bytes, filled, bytes.length - filled);
    }
    if (filled < length) {
      throw new EOFException();
    }
    position += length;
    return bytes;
  }

  private byte[] peek(int length) throws IOException {
    in.mark(length);
    byte[] bytes = in.readNBytes(length);
    in.reset();
    return bytes;
  }

  private static int firstGroup(byte[] header) {
    return (header[0] & 0xFF) | (header[1] & 0xFF) << 8;
  }

  private static boolean showsVr(byte[] header) {
    return header.length == 8 && Dictionary.isVr(new String(header, 4, 2, US_ASCII));
  }

  private BadInputException malformed(String how) {
    return new BadInputException(
        "The data set cannot be read: " + Dictionary.name(attribute) + " " + how + ".");
  }

  private BadInputException cutShort(EOFException cause) {
    return new BadInputException(
        "The data set is cut short, in or just after " + Dictionary.name(attribute) + ".", cause);
  }
}
