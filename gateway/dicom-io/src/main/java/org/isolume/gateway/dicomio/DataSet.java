package org.isolume.gateway.dicomio;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.aoju.bus.image.galaxy.data.SpecificCharacterSet;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.jspecify.annotations.Nullable;

/**
 * A DICOM data set. An attribute is named by its keyword, such as {@code "StationName"}, or by its
 * tag, such as {@code "00091001"}. Values stay the bytes that were read, so a copy changes only
 * what is put into it. Several threads may read one that none changes.
 */
public final class DataSet {
  private static final int CHARACTER_SET = 0x00080005;

  private final NavigableMap<Integer, Element> elements = new TreeMap<>(Integer::compareUnsigned);
  private final @Nullable DataSet parent;
  private long skippedPixelBytes;

  /** An empty data set. */
  public DataSet() {
    this(null);
  }

  DataSet(@Nullable DataSet parent) {
    this.parent = parent;
  }

  /** A new UID under the root for UUIDs (PS3.5 B.2). */
  public static String newUid() {
    return uidOf(UUID.randomUUID());
  }

  /** The UID that stands for a UUID. */
  public static String uidOf(UUID uuid) {
    return "2.25." + new BigInteger(uuid.toString().replace("-", ""), 16);
  }

  /** Whether the attribute is there and not empty. */
  public boolean has(String name) {
    Element element = elements.get(Dictionary.tag(name));
    return element instanceof Element.Fragments || bytes(name).length > 0 || !items(name).isEmpty();
  }

  /** The names of the attributes, empty ones included, in the order of their tags. */
  public List<String> names() {
    return elements.keySet().stream().map(Dictionary::name).toList();
  }

  /** The first value, or the empty string. */
  public String text(String name) {
    List<String> values = texts(name);
    return values.isEmpty() ? "" : values.get(0);
  }

  /** Every value, decoded from the data set's character set and without padding. */
  public List<String> texts(String name) {
    if (!(elements.get(Dictionary.tag(name)) instanceof Element.Plain plain)) {
      return List.of();
    }
    String text =
        isPlainAscii(plain.bytes())
            ? new String(plain.bytes(), US_ASCII)
            : characterSet().decode(plain.bytes());
    if (text.trim().isEmpty()) {
      return List.of();
    }
    return text.indexOf('\\') < 0 || List.of("ST", "LT", "UT", "UR").contains(plain.vr())
        ? List.of(text.trim())
        : Arrays.stream(text.split("\\\\", -1)).map(String::trim).toList();
  }

  /** The first number, or {@code otherwise} if there is none. */
  public double number(String name, double otherwise) {
    double[] numbers = numbers(name);
    return numbers.length == 0 ? otherwise : numbers[0];
  }

  /** The first number as an integer, or {@code otherwise} if there is none. */
  public int integer(String name, int otherwise) {
    return (int) number(name, otherwise);
  }

  /**
   * Every number, whether binary or written as text.
   *
   * @throws BadInputException if one is not a finite number
   */
  public double[] numbers(String name) {
    if (!(elements.get(Dictionary.tag(name)) instanceof Element.Plain plain)) {
      return new double[0];
    }
    try {
      double[] numbers = Values.numbers(plain.vr(), plain.bytes());
      if (Arrays.stream(numbers).allMatch(Double::isFinite)) {
        return numbers;
      }
      throw new BadInputException(name + " holds a number that is not finite.");
    } catch (NumberFormatException e) {
      String text = new String(plain.bytes(), US_ASCII).trim().replaceAll("\\p{Cc}", "?");
      throw new BadInputException(name + " is " + Text.quote(text) + ", which is not a number.", e);
    }
  }

  /** The value's own bytes, little-endian and not copied; none if it is absent. */
  public byte[] bytes(String name) {
    return elements.get(Dictionary.tag(name)) instanceof Element.Plain plain
        ? plain.bytes()
        : new byte[0];
  }

  /** The items of a sequence; none if it is absent. */
  public List<DataSet> items(String name) {
    return elements.get(Dictionary.tag(name)) instanceof Element.Items sequence
        ? List.copyOf(sequence.items())
        : List.of();
  }

  /** The first item of a sequence. */
  public Optional<DataSet> item(String name) {
    return items(name).stream().findFirst();
  }

  /** Encapsulated pixel data: the offset table and then each fragment; none if it is native. */
  public List<byte[]> fragments() {
    return elements.get(Dictionary.PIXEL_DATA) instanceof Element.Fragments pixels
        ? pixels.fragments()
        : List.of();
  }

  /** The length of native pixel data that {@link ReadLimits.Bulk#SKIP} left out; otherwise 0. */
  public long skippedPixelBytes() {
    return skippedPixelBytes;
  }

  /** Sets text, or with no values an empty attribute. Set the character set first. */
  public DataSet put(String name, String... values) {
    return putAs(name, Dictionary.vr(Dictionary.tag(name)), values);
  }

  /** Sets numbers, in the form that the dictionary gives the attribute. */
  public DataSet putNumbers(String name, double... values) {
    return putNumbersAs(name, Dictionary.vr(Dictionary.tag(name)), values);
  }

  /** Sets text with a given value representation, as a private attribute needs. */
  public DataSet putAs(String name, String vr, String... values) {
    if (vr.equals("SQ")) {
      return putItems(name, List.of());
    }
    String text = String.join("\\", values);
    boolean ascii = text.chars().allMatch(letter -> letter < 0x7F);
    return putBytes(
        name, vr, ascii ? text.getBytes(US_ASCII) : characterSet().encode(text, "^=\\\r\n"));
  }

  /** Sets numbers with a given value representation. */
  public DataSet putNumbersAs(String name, String vr, double... values) {
    return putBytes(name, vr, Values.bytes(vr, values));
  }

  /** Sets little-endian bytes, which are not copied. */
  public DataSet putBytes(String name, String vr, byte[] value) {
    elements.put(Dictionary.tag(name), new Element.Plain(vr, value));
    return this;
  }

  /** Appends an empty item, which shares this data set's character set, and returns the item. */
  public DataSet addItem(String name) {
    DataSet item = new DataSet(this);
    List<DataSet> items = new ArrayList<>(items(name));
    items.add(item);
    elements.put(Dictionary.tag(name), new Element.Items(items));
    return item;
  }

  /** Sets a sequence to copies of these items. */
  public DataSet putItems(String name, List<DataSet> items) {
    elements.put(Dictionary.tag(name), copyOf(items));
    return this;
  }

  public DataSet remove(String name) {
    elements.remove(Dictionary.tag(name));
    return this;
  }

  /** A copy that can be changed at any depth without changing this one. */
  public DataSet copy() {
    return copyInto(new DataSet(parent));
  }

  /** A copy of the top-level attributes with these tags, and of the character set. */
  public DataSet select(int... tags) {
    DataSet selected = copy();
    selected
        .elements
        .keySet()
        .removeIf(tag -> tag != CHARACTER_SET && Arrays.stream(tags).noneMatch(t -> t == tag));
    return selected;
  }

  /** The attributes alone, as DIMSE carries them, in implicit or explicit VR little endian. */
  public byte[] encode(String transferSyntax) {
    return DataSetWriter.encode(this, transferSyntax);
  }

  void pixelsSkipped(long bytes) {
    skippedPixelBytes = bytes;
  }

  NavigableMap<Integer, Element> elements() {
    return elements;
  }

  private DataSet copyInto(DataSet copy) {
    elements.forEach(
        (tag, element) ->
            copy.elements.put(
                tag,
                element instanceof Element.Items sequence
                    ? copy.copyOf(sequence.items())
                    : element));
    return copy;
  }

  private Element copyOf(List<DataSet> items) {
    return new Element.Items(items.stream().map(item -> item.copyInto(new DataSet(this))).toList());
  }

  /** Whether the bytes mean the same in every character set. JIS X 0201 differs at \ and ~. */
  private static boolean isPlainAscii(byte[] bytes) {
    for (byte letter : bytes) {
      if ((letter < ' ' && letter != 0) || letter == '\\' || letter >= '~') {
        return false;
      }
    }
    return true;
  }

  private SpecificCharacterSet characterSet() {
    if (elements.get(CHARACTER_SET) instanceof Element.Plain codes) {
      return SpecificCharacterSet.valueOf(
          new String(codes.bytes(), US_ASCII).trim().split(" *\\\\ *"));
    }
    return parent == null ? SpecificCharacterSet.valueOf("ISO_IR 100") : parent.characterSet();
  }
}
