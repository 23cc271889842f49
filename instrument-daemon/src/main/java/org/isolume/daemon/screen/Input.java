package org.isolume.daemon.screen;

/** A keyboard or mouse event in a window. */
public sealed interface Input {
  /** A character was typed. Enter is a line feed. */
  record Typed(char character) implements Input {}

  /** In device pixels from the window's top left. */
  record Click(int x, int y) implements Input {}
}
