package org.isolume.gateway.rendering;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.v1.StoredInstance;

/** A grayscale, colour or pseudo-colour softcopy presentation state (PS3.3 A.33). */
record PresentationState(Kind kind, DataSet attributes) {
  private static final String FAMILY = "1.2.840.10008.5.1.4.1.1.11.";

  /** In the order of their SOP Class UIDs. */
  enum Kind {
    GRAYSCALE,
    COLOR,
    PSEUDO_COLOR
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
          default ->
              throw new BadInputException(
                  "Grayscale, colour and pseudo-colour states can be rendered, but not blending or other states such as this "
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

  List<Reference> references() {
    List<Reference> references = new ArrayList<>();
    for (DataSet series : attributes.items("ReferencedSeriesSequence")) {
      for (DataSet image : series.items("ReferencedImageSequence")) {
        references.add(
            new Reference(
                StoredInstance.newBuilder()
                    .setStudyUid(attributes.text("StudyInstanceUID"))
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
          "The presentation state does not refer to this image, and its window and annotations could mislead on another.");
    }
    return own.stream().anyMatch(each -> each.frames().isEmpty())
        ? List.of()
        : own.stream().flatMap(each -> each.frames().stream()).distinct().toList();
  }
}
