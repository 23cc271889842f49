package org.isolume.core.readings;

/**
 * What the user says about a file. Each is empty where the file is to speak for itself.
 *
 * @param columns names separated by commas, such as {@code R,G,B,Y,x,y}; {@code -} skips a column
 * @param unit {@code cd/m2} or {@code fL}
 * @param levels {@code 8}, {@code 10}, {@code 12}, {@code 16}, {@code percent} or {@code even}
 */
public record ReadOptions(String columns, String unit, String levels) {
  public static final ReadOptions NONE = new ReadOptions("", "", "");
}
