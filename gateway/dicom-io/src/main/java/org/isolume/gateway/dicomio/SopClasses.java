package org.isolume.gateway.dicomio;

import java.util.regex.Pattern;

/** The SOP classes and transfer syntaxes that the gateway tells apart (PS3.6 A). */
public final class SopClasses {
  public static final String VERIFICATION = "1.2.840.10008.1.1";
  public static final String DISPLAY_SYSTEM = "1.2.840.10008.5.1.1.40";
  public static final String DISPLAY_SYSTEM_INSTANCE = DISPLAY_SYSTEM + ".1";

  public static final String STORAGE_COMMITMENT = "1.2.840.10008.1.20.1";
  static final String STORAGE_COMMITMENT_INSTANCE = STORAGE_COMMITMENT + ".1";

  private static final String ROOT = "1.2.840.10008.";
  private static final String QUERY_MODELS = Pattern.quote(ROOT + "5.1.4.1.2.") + "[123]\\.";
  private static final Pattern STORAGE =
      Pattern.compile(
          "5\\.1\\.4\\.1\\.1\\.(?!200\\.[456]$|201\\.[2-6]$).+"
              + "|5\\.1\\.4\\.(34\\.(1|7|10)|(38|39|43|44|45)\\.1)"
              + "|5\\.1\\.1\\.(27|29|30)");

  private static final Pattern LOSSLESS =
      Pattern.compile(
          Pattern.quote(ROOT + "1.2")
              + "(\\.(1|1\\.9[89]|2|5|8\\.1|4\\.(57|70|80|90|92|110|201|202)))?");
  private static final Pattern READERS_RESULT =
      Pattern.compile(Pattern.quote(ROOT + "5.1.4.1.1.") + "(88\\.\\d+|66\\.[4578])");

  private SopClasses() {}

  /** A storage class of the standard, or any private class. */
  public static boolean isStorage(String sopClass) {
    return sopClass.startsWith(ROOT)
        ? STORAGE.matcher(sopClass.substring(ROOT.length())).matches()
        : InstanceHeader.isUid(sopClass);
  }

  /** C-FIND in the patient root, study root or patient/study only model (PS3.4 C.6). */
  public static boolean isFind(String sopClass) {
    return sopClass.matches(QUERY_MODELS + "1");
  }

  /** C-MOVE in one of the same models. */
  public static boolean isMove(String sopClass) {
    return sopClass.matches(QUERY_MODELS + "2");
  }

  public static boolean isPresentationState(String sopClass) {
    return sopClass.startsWith(ROOT + "5.1.4.1.1.11.");
  }

  /** Whether the standard's binary encoding applies: not a private syntax, MIME or XML. */
  public static boolean isReadable(String transferSyntax) {
    return (transferSyntax + ".").startsWith(ROOT + "1.2.")
        && !transferSyntax.startsWith(ROOT + "1.2.6.");
  }

  /** Whether a transfer syntax keeps every pixel's value, whoever encodes it (PS3.5 8.2, A.4). */
  static boolean isLossless(String transferSyntax) {
    return LOSSLESS.matcher(transferSyntax).matches();
  }

  /** A structured report, a key object selection or a segmentation: what a reader saves. */
  public static boolean isReadersResult(String sopClass) {
    return READERS_RESULT.matcher(sopClass).matches();
  }
}
