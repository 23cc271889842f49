package org.isolume.gateway.rendering;

import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.SingleFrame;
import org.isolume.gateway.dicomio.pixels.PixelData;
import org.isolume.v1.InstanceSource;
import org.isolume.v1.RenderImageRequest;

/** An instance whose attributes have been read, and whose frames are read or fetched one by one. */
public final class SourceImage {
  private final DicomFile header;
  private final Optional<InstanceSource> whole;
  private final IntFunction<SingleFrame> frames;

  private SourceImage(
      DicomFile header, Optional<InstanceSource> whole, IntFunction<SingleFrame> frames) {
    this.header = header;
    this.whole = whole;
    this.frames = frames;
  }

  /**
   * @param likelyFrame the frame that will be asked for, from 1; 0 if that is not known
   */
  static SourceImage of(InstanceSource source, Pacs pacs, int likelyFrame) {
    if (source.hasStored()) {
      return pacs.open(source.getStored(), likelyFrame);
    }
    // One pass reads the attributes and the likely frame, or the first if there is no such frame.
    SingleFrame first =
        frameOf(
            source,
            image -> likelyFrame > 0 && likelyFrame <= PixelData.frames(image) ? likelyFrame : 1);
    boolean complete = first.number() == 0 || source.getOnlyFrame() != 0;
    return new SourceImage(
        first.file(),
        Optional.of(source),
        number -> complete || number == first.number() ? first : frameOf(source, image -> number));
  }

  /** A whole instance whose attributes have been read already. */
  static SourceImage inMemory(DicomFile header, byte[] content) {
    InstanceSource source =
        InstanceSource.newBuilder().setContent(UnsafeByteOperations.unsafeWrap(content)).build();
    return new SourceImage(header, Optional.of(source), number -> frameOf(source, image -> number));
  }

  private static SingleFrame frameOf(InstanceSource source, ToIntFunction<DataSet> choice) {
    if (source.getOnlyFrame() != 0) {
      return new SingleFrame(
          InstanceReader.read(source.getContent(), InstanceReader.WHOLE), source.getOnlyFrame());
    }
    try {
      return SingleFrame.read(source.getContent().newInput(), InstanceReader.WHOLE, choice);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static SourceImage byFrames(DicomFile header, IntFunction<SingleFrame> frames) {
    return new SourceImage(header, Optional.empty(), frames);
  }

  /**
   * Reads of a file what one rendering needs: its attributes and one frame.
   *
   * @param request gives the frame and the state
   * @return empty for a big-endian file, which must be sent as it is
   */
  public static Optional<InstanceSource> read(InputStream file, RenderImageRequest request)
      throws IOException {
    Optional<PresentationState> state =
        request.hasState()
            ? Optional.of(InstanceReader.state(request.getState(), new Pacs(Optional.empty())))
            : Optional.empty();
    SingleFrame frame =
        SingleFrame.read(
            file,
            InstanceReader.WHOLE,
            image -> Renderer.frameNumber(request.getFrame(), image, state));
    return frame.file().transferSyntax().equals(DicomFile.EXPLICIT_BIG_ENDIAN)
        ? Optional.empty()
        : Optional.of(message(frame));
  }

  DataSet header() {
    return header.dataSet();
  }

  long bytesHeld() {
    return whole.map(source -> source.getContent().size()).orElse(0);
  }

  /**
   * @param number from 1
   */
  SingleFrame frame(int number) {
    return frames.apply(number);
  }

  /** What to send to the Rendering service for one frame. */
  InstanceSource message(int number) {
    return whole.orElseGet(() -> message(frame(number)));
  }

  private static InstanceSource message(SingleFrame frame) {
    return InstanceSource.newBuilder()
        .setContent(UnsafeByteOperations.unsafeWrap(frame.file().toBytes()))
        .setOnlyFrame(frame.number())
        .build();
  }
}
