package org.isolume.gateway.rendering;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import org.isolume.core.BadInputException;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.ReadLimits;
import org.isolume.v1.InstanceSource;

/** Reads instances out of messages. */
final class InstanceReader {
  /** Everything, as far as memory allows. */
  static final ReadLimits WHOLE =
      new ReadLimits(
          RenderLimits.INSTANCE_BYTES, ReadLimits.WHOLE.maxDepth(), ReadLimits.Bulk.KEEP);

  private InstanceReader() {}

  static DicomFile read(ByteString content, ReadLimits limits) {
    try {
      return DicomFile.read(content.newInput(), limits);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static PresentationState state(InstanceSource source, Pacs pacs) {
    return named(
        source,
        "The state",
        () -> PresentationState.of(SourceImage.of(source, pacs, 0).frame(0).file().dataSet()));
  }

  /** Prefixes an error with the name of its source. */
  static <T> T named(InstanceSource source, String otherwise, Supplier<T> work) {
    try {
      return work.get();
    } catch (BadInputException e) {
      throw new BadInputException(
          (source.getName().isEmpty() ? otherwise : source.getName()) + ": " + e.getMessage(), e);
    }
  }
}
