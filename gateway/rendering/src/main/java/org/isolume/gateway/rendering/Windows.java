package org.isolume.gateway.rendering;

import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.v1.VoiWindow;

/** Reads a window as people and DICOMweb write it. */
public final class Windows {
  private Windows() {}

  /**
   * Centre, width and perhaps a function, such as {@code 40,400,linear}; {@code auto}; or the
   * number or name of one on offer.
   */
  public static VoiWindow parse(String text) {
    if (text.equalsIgnoreCase("auto")) {
      return VoiWindow.newBuilder().setAutomatic(true).build();
    }
    if (!text.isBlank() && !text.contains(",")) {
      return VoiWindow.newBuilder().setChoice(text.strip()).build();
    }
    String number = "\\s*[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?\\s*";
    if (text.length() > 100 || !text.matches(number + "," + number + "(,[\\w-]+)?")) {
      throw new BadInputException(
          "A window is centre,width,function, such as 40,400,linear, not "
              + Text.quote(text)
              + ".");
    }
    String[] parts = text.split(",", -1);
    return VoiWindow.newBuilder()
        .setCenter(Double.parseDouble(parts[0]))
        .setWidth(Double.parseDouble(parts[1]))
        .setFunction(parts.length > 2 ? parts[2] : "")
        .build();
  }
}
