package org.isolume.gateway.dicomio;

import org.isolume.core.Text;

/** The status of a DIMSE response (PS3.7 C), with its Error Comment. */
public record DimseStatus(int code, String comment) {
  public static final DimseStatus SUCCESS = new DimseStatus(0, "");

  public static final int ATTRIBUTE_LIST_ERROR = 0x0107;
  public static final int PROCESSING_FAILURE = 0x0110;
  public static final int DUPLICATE_INSTANCE = 0x0111;
  public static final int NO_SUCH_INSTANCE = 0x0112;
  public static final int INVALID_ARGUMENT = 0x0115;
  public static final int CLASS_NOT_SUPPORTED = 0x0122;
  public static final int NOT_AUTHORIZED = 0x0124;
  public static final int UNRECOGNIZED_OPERATION = 0x0211;
  public static final int RESOURCE_LIMITATION = 0x0213;
  public static final int OUT_OF_RESOURCES = 0xA700;
  public static final int CANNOT_MOVE = 0xA702;
  public static final int TOO_LARGE = 0xA710;
  public static final int CENTRAL_QA_UNREACHABLE = 0xA720;
  public static final int MOVE_DESTINATION_UNKNOWN = 0xA801;
  public static final int DOES_NOT_MATCH = 0xA900;
  public static final int CANNOT_UNDERSTAND = 0xC000;
  public static final int SYNTAX_NOT_SUPPORTED = 0xC122;

  /** A comment is shown and logged, so it keeps to printable ASCII. */
  public DimseStatus {
    comment = comment.replaceAll("[^ -~]|\\\\", "?");
  }

  /** Success, or a warning: the operation was done. */
  public boolean done() {
    return code <= 1 || code == ATTRIBUTE_LIST_ERROR || code == 0x0116 || code >> 12 == 0xB;
  }

  /** Whether a failure is of a kind that sending again does not mend (PS3.4 B.2.3). */
  public boolean isPermanent() {
    return code >> 8 == 0xA9
        || code >> 12 == 0xC
        || code == CLASS_NOT_SUPPORTED
        || code == NOT_AUTHORIZED;
  }

  /** Whether a failure is for want of room or time, and may end by itself (PS3.4 B.2.3). */
  public boolean isPassing() {
    return code >> 8 == OUT_OF_RESOURCES >> 8 || code == RESOURCE_LIMITATION;
  }

  boolean isPending() {
    return code == 0xFF00 || code == 0xFF01;
  }

  @Override
  public String toString() {
    return Text.format("status %04X", code) + (comment.isEmpty() ? "" : " (" + comment + ")");
  }
}
