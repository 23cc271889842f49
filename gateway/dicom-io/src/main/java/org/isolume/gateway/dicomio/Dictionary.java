package org.isolume.gateway.dicomio;

import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.aoju.bus.image.galaxy.data.ElementDictionary;
import org.isolume.core.Text;

/** Tags, keywords and value representations (PS3.5 6.2, PS3.6). */
final class Dictionary {
  static final int PIXEL_DATA = 0x7FE00010;
  static final int ITEM = 0xFFFEE000;
  static final int ITEM_END = 0xFFFEE00D;
  static final int SEQUENCE_END = 0xFFFEE0DD;

  private static final int TAG_DIGITS = 8;
  private static final Set<String> SHORT_HEADER =
      Set.of("AE AS AT CS DA DS DT FD FL IS LO LT PN SH SL SS ST TM UI UL US".split(" "));
  private static final Set<String> LONG_HEADER =
      Set.of("OB OD OF OL OV OW SQ SV UC UN UR UT UV".split(" "));
  private static final Map<String, Integer> TAGS = new ConcurrentHashMap<>();

  private Dictionary() {}

  /** The tag that a keyword, or eight hexadecimal digits, names. */
  static int tag(String name) {
    if (name.length() == TAG_DIGITS && name.chars().allMatch(HexFormat::isHexDigit)) {
      return HexFormat.fromHexDigits(name);
    }
    return TAGS.computeIfAbsent(
        name,
        keyword -> {
          int tag = ElementDictionary.tagForKeyword(keyword, null);
          if (tag == -1) {
            throw new IllegalArgumentException("No DICOM attribute is called " + keyword);
          }
          return tag;
        });
  }

  /** The keyword, or else the hexadecimal digits. */
  static String name(int tag) {
    String keyword = (tag >>> 16) % 2 == 0 ? ElementDictionary.keywordOf(tag, null) : null;
    return keyword != null && ElementDictionary.tagForKeyword(keyword, null) == tag
        ? keyword
        : Text.format("%08X", tag);
  }

  static String vr(int tag) {
    return ElementDictionary.vrOf(tag, null).name();
  }

  static boolean isVr(String letters) {
    return SHORT_HEADER.contains(letters) || LONG_HEADER.contains(letters);
  }

  static boolean hasShortHeader(String vr) {
    return SHORT_HEADER.contains(vr);
  }

  /** How many bytes one binary number takes; 1 for text and bytes. */
  static int width(String vr) {
    return switch (vr) {
      case "US", "SS", "OW", "AT" -> 2;
      case "UL", "SL", "FL", "OF", "OL" -> 4;
      case "FD", "OD", "SV", "UV", "OV" -> 8;
      default -> 1;
    };
  }
}
