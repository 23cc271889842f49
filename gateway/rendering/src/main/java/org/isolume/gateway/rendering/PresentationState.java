package org.isolume.gateway.rendering;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.pixels.PixelData;
import org.isolume.v1.StoredInstance;

/** A grayscale, colour, pseudo-colour or blending softcopy presentation state (PS3.3 A.33). */
record PresentationState(Kind kind, DataSet attributes) {
  private static final String FAMILY = "1.2.840.10008.5.1.4.1.1.11.";

  /** In the order of their SOP Class UIDs. */
  enum Kind {
    GRAYSCALE,
    COLOR,
    PSEUDO_COLOR,
    BLENDING
  }

  /**
   * An image that the state is for.
   *
   * @param frames from 1; none means all
   */
  record Reference(StoredInstance image, List<Integer> frames) {}

  static boolean isOne(DataSet instance) {
    return instance.text("SOPClassUID").startsWith(FAMILY);
  }

  static PresentationState of(DataSet attributes) {
    if (!isOne(attributes)) {
      throw new BadInputException("It is not a presentation state.");
    }
    String sopClass = attributes.text("SOPClassUID");
    return new PresentationState(
        switch (sopClass.substring(FAMILY.length())) {
          case "1" -> Kind.GRAYSCALE;
          case "2" -> Kind.COLOR;
          case "3" -> Kind.PSEUDO_COLOR;
          case "4" -> Kind.BLENDING;
          default ->
              throw new BadInputException(
                  "Grayscale, colour, pseudo-colour and blending states can be rendered, but not other states such as this "
                      + Text.quote(sopClass)
                      + ".");
        },
        attributes);
  }

  static List<Integer> frames(DataSet reference) {
    return Arrays.stream(reference.numbers("ReferencedFrameNumber"))
        .mapToObj(number -> (int) number)
        .toList();
  }

  /** The number, if the image has such a frame. */
  static int existing(int number, DataSet image) {
    if (number < 1 || number > PixelData.frames(image)) {
      throw new BadInputException(
          Text.format("There is no frame %d: the image has %d.", number, PixelData.frames(image)));
    }
    return number;
  }

  /** What names the images that are shown, and their modality LUT and VOI. */
  PresentationState shown() {
    return kind == Kind.BLENDING ? blended("UNDERLYING") : this;
  }

  /** Of a blending state, the same for the images that are laid over those. */
  PresentationState superimposed() {
    return blended("SUPERIMPOSED");
  }

  private PresentationState blended(String position) {
    List<DataSet> items =
        attributes.items("BlendingSequence").stream()
            .filter(item -> item.text("BlendingPosition").equals(position))
            .toList();
    if (items.size() != 1) {
      throw new BadInputException("A blending state needs one " + position + " set of images.");
    }
    return new PresentationState(Kind.GRAYSCALE, items.get(0));
  }

  List<Reference> references() {
    DataSet source = shown().attributes();
    List<Reference> references = new ArrayList<>();
    for (DataSet series : source.items("ReferencedSeriesSequence")) {
      for (DataSet image : series.items("ReferencedImageSequence")) {
        references.add(
            new Reference(
                StoredInstance.newBuilder()
                    .setStudyUid(source.text("StudyInstanceUID"))
                    .setSeriesUid(series.text("SeriesInstanceUID"))
                    .setSopInstanceUid(image.text("ReferencedSOPInstanceUID"))
                    .build(),
                frames(image)));
      }
    }
    return references;
  }

  /** The frames of an image that the state is for; none means all. Another image is refused. */
  List<Integer> framesOf(DataSet image) {
    List<Reference> own =
        references().stream()
            .filter(each -> each.image().getSopInstanceUid().equals(image.text("SOPInstanceUID")))
            .toList();
    if (own.isEmpty()) {
      throw new BadInputException(
          "The presentation state does not refer to this image"
              + (kind == Kind.BLENDING ? " as an underlying one" : "")
              + ", and its window and annotations could mislead on another.");
    }
    return own.stream().anyMatch(each -> each.frames().isEmpty())
        ? List.of()
        : own.stream().flatMap(each -> each.frames().stream()).distinct().toList();
  }
}
