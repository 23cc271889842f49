package org.isolume.core.image;

import java.io.IOException;

/** Takes the pieces of one page of a file that is being written. */
@FunctionalInterface
public interface PageSink {
  /** Encodes a piece, on any thread and in any order. It may change the pixels. */
  Encoded encode(int index, byte[] pixels) throws IOException;

  /** A piece that is ready. One thread writes them all, in order. */
  @FunctionalInterface
  interface Encoded {
    void write() throws IOException;
  }
}
