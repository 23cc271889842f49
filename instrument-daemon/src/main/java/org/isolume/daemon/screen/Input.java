package org.isolume.daemon.screen;

/** A keyboard or mouse event in a window. */
public sealed interface Input {
  /** A character was typed. Enter is a line feed. */
  record Typed(char character) implements Input {
    /** The up arrow, as ASCII's vertical tab. */
    static final char UP = 11;
  }

  /** A whole answer to a prompt, which was given in another window. */
  record Answer(String text) implements Input {}

  /** In device pixels from the window's top left. */
  record Click(int x, int y) implements Input {}
}
