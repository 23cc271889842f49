package org.isolume.gateway.dicomio;

import java.util.List;

/** One attribute's value as it was read, little-endian, so that a copy loses nothing. */
sealed interface Element {
  /** Text, numbers or bytes. */
  @SuppressWarnings("ArrayRecordComponent") // Pixel data is too large to copy.
  record Plain(String vr, byte[] bytes) implements Element {}

  /** A sequence. */
  record Items(List<DataSet> items) implements Element {}

  /** Encapsulated pixel data: the offset table, then the fragments. */
  record Fragments(List<byte[]> fragments) implements Element {}
}
