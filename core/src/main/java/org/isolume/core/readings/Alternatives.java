package org.isolume.core.readings;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.measurement.Geometry;

/** Finds what words that are not understood may say about a display's room light. */
final class Alternatives {
  /** A usual diffuse reflection coefficient, in cd/m² per lux. */
  private static final double USUAL_REFLECTION = 0.005;

  /** The light of a bright office. A larger number is not taken for a room's. */
  private static final double MAX_LUX = 500;

  private static final int MAX_NUMBERS = 20;

  /** One of these in a label says that its number is something else. */
  private static final Term[] OTHER_QUANTITIES = {
    Term.DERIVED,
    Term.LIMIT,
    Term.TARGET,
    Term.UNIFORMITY,
    Term.NOT_LIGHT,
    Term.INVENTORY,
    Term.SERIAL,
    Term.MODEL,
    Term.DATE,
    Term.NAME
  };

  private Alternatives() {}

  static List<Alternative> of(SheetPart part, StatedLight light) {
    Stream<Alternative> unread =
        light.light != null
            ? Stream.empty()
            : Stream.concat(part.values.stream(), part.unusedNumbers.stream())
                .filter(value -> value.kind() == LabelKind.OTHER)
                .flatMap(value -> asLight(value, part, light).stream())
                .sorted(Comparator.comparingDouble(each -> -each.luminance()))
                .limit(MAX_NUMBERS)
                .map(Alternative.class::cast);
    return Stream.of(part.alternatives.stream(), unread, included(part, light).stream())
        .flatMap(some -> some)
        .toList();
  }

  private static Optional<Alternative.UnreadLight> asLight(
      LabelledCell value, SheetPart part, StatedLight light) {
    double number = Numbers.roughly(value.value());
    if (!(number > 0 && number <= MAX_LUX)
        || value.value().contains("%")
        || isUnderstood(value.label())) {
      return Optional.empty();
    }
    String text = value.describe() + " was not understood, and could be the room light";
    String remedy =
        "Give that with --ambient, or leave this out with --ignore " + value.place() + ".";
    if (number < StatedLight.SURELY_LUX) {
      return Optional.of(new Alternative.UnreadLight(text, remedy, part.unit.toCandelas(number)));
    }
    if (light.lux != null || value.label().has(Term.UNIT) || Unit.namedIn(value.value()) != null) {
      return Optional.empty();
    }
    double reflection = light.reflection == null ? USUAL_REFLECTION : light.reflection;
    return Optional.of(
        new Alternative.UnreadLight(
            text + " in lux, at " + Text.number(reflection) + " cd/m² per lux",
            remedy,
            number * reflection));
  }

  private static boolean isUnderstood(Phrase label) {
    if (label.has(OTHER_QUANTITIES) || label.label().kind() != LabelKind.OTHER) {
      return true;
    }
    // Known words alone, such as "Light level" or "Room (measured)", may yet mean the room light.
    return !label.has(Term.LUMINANCE, Term.AMBIENT, Term.LUX, Term.ROOM, Term.REFLECTION)
        ? label.without(Term.values()).isEmpty()
        : label.has(Term.BLACK, Term.WHITE, Term.POSITION) && label.unknownWords().isEmpty();
  }

  private static Optional<Alternative> included(SheetPart part, StatedLight light) {
    if ((light.light == null && light.lux == null)
        || light.geometry != Geometry.CONTACT
        || light.isSaidToBeExcluded()) {
      return Optional.empty();
    }
    Phrase header = part.header;
    // "Total" and "corrected" are known words, but do not say of what.
    boolean open =
        header.has(Term.INCLUDED, Term.CORRECTED, Term.SUM)
            || !part.ownWords.containsAll(header.unknownWords());
    return open
        ? Optional.of(
            new Alternative.IncludedLight(
                "The header "
                    + Text.quote(header.text())
                    + " was not understood, and could say that the readings hold the room light",
                "Give --telescopic if they do, and otherwise --ambient."))
        : Optional.empty();
  }

  /**
   * Where displays stand side by side, words that only one of them is headed with are its name.
   * Words in brackets or after a comma remark on the name, and are no part of it.
   */
  static void findOwnWords(List<SheetPart> beside) {
    if (beside.size() < 2) {
      return;
    }
    Set<String> seen = new HashSet<>();
    Set<String> shared = new HashSet<>();
    beside.stream()
        .flatMap(part -> part.header.unknownWords().stream())
        .filter(word -> !seen.add(word))
        .forEach(shared::add);
    for (SheetPart part : beside) {
      if (!part.header.unknownWords().isEmpty()) {
        Set<String> name =
            new Phrase(part.header.text().replaceFirst("(?s)[(\\[,].*", "")).unknownWords();
        if (name.stream().noneMatch(shared::contains)) {
          part.ownWords.addAll(name);
        }
      }
    }
  }
}
