package org.isolume.gateway.dicomio;

/**
 * The limits on reading a data set.
 *
 * @param maxBytes the most memory that its attributes may take, after any inflating
 * @param maxDepth how deeply sequences may nest
 */
public record ReadLimits(long maxBytes, int maxDepth, Bulk bulk) {
  /** The attributes before the pixel data. */
  public static final ReadLimits HEADER = new ReadLimits(64 << 20, 32, Bulk.STOP);

  /** Checks the structure to the very end, in little memory whatever the size. */
  public static final ReadLimits SCAN = new ReadLimits(64 << 20, 32, Bulk.SKIP);

  /** Everything. */
  public static final ReadLimits WHOLE = new ReadLimits(512 << 20, 32, Bulk.KEEP);

  /** How pixel data is handled. */
  public enum Bulk {
    KEEP,
    /** Reading ends where the top-level pixel data begins. */
    STOP,
    /** It is passed over and left out, as is any other value of more than 64 KiB. */
    SKIP
  }

  public ReadLimits {
    if (maxBytes <= 0 || maxBytes > 1 << 30 || maxDepth < 0) {
      throw new IllegalArgumentException("Limits out of range: " + maxBytes + ", " + maxDepth);
    }
  }
}
