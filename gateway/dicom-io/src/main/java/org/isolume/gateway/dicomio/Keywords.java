package org.isolume.gateway.dicomio;

import org.aoju.bus.image.galaxy.data.ElementDictionary;

/** The keywords of PS3.6. */
public final class Keywords {
  private Keywords() {}

  public static boolean isKnown(String word) {
    return ElementDictionary.tagForKeyword(word, null) != -1;
  }
}
