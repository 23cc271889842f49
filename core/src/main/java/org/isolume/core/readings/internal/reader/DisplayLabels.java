package org.isolume.core.readings.internal.reader;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.Term;

/** Gives each display of a file a label of its own, from as few of its details as it takes. */
final class DisplayLabels {
  /**
   * What may tell a display from the others.
   *
   * @param place the address of its readings
   */
  record Facts(
      Map<FieldRole, String> details, String sheet, boolean hidden, boolean earlier, String place) {
    String detail(FieldRole role) {
      return details.getOrDefault(role, "");
    }
  }

  private DisplayLabels() {}

  /** The displays' names, each with its workstation, room or sheet where two would be the same. */
  static List<String> names(List<Facts> displays) {
    boolean ownWorkstations =
        displays.size() > 1
            && displays.stream()
                    .map(each -> each.detail(FieldRole.WORKSTATION))
                    .filter(name -> !name.isEmpty())
                    .distinct()
                    .count()
                == displays.size();
    boolean severalSheets = displays.stream().map(Facts::sheet).distinct().count() > 1;
    List<String> names = new ArrayList<>();
    for (Facts each : displays) {
      Phrase sheet = new Phrase(each.detail(FieldRole.NAME).isEmpty() ? each.sheet() : "");
      boolean bySheet =
          !sheet.isEmpty()
              && !each.detail(FieldRole.OCCASION).equals(each.sheet())
              && (severalSheets
                  || (sheet.namesDisplay() && !sheet.has(Term.TITLE) && !sheet.is(Term.DISPLAY)));
      names.add(
          bySheet
              ? each.sheet()
              : each.details()
                  .getOrDefault(
                      FieldRole.NAME,
                      each.detail(ownWorkstations ? FieldRole.WORKSTATION : FieldRole.SERIAL)));
    }
    for (FieldRole place : List.of(FieldRole.WORKSTATION, FieldRole.ROOM, FieldRole.SITE)) {
      tellApart(displays, names, each -> each.detail(place), true);
    }
    tellApart(displays, names, each -> each.detail(FieldRole.SERIAL), false);
    tellApart(
        displays,
        names,
        each ->
            (each.detail(FieldRole.OCCASION) + each.detail(FieldRole.DATE)).isEmpty()
                ? each.sheet()
                : "",
        true);
    return names;
  }

  /** The names, each with its occasion or its cells where two would still be the same. */
  static List<String> labels(List<Facts> displays, List<String> names) {
    List<String> labels = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      Facts each = displays.get(i);
      String when =
          each.details()
              .getOrDefault(
                  FieldRole.OCCASION, each.details().getOrDefault(FieldRole.DATE, each.place()));
      labels.add(each.earlier() ? joined(names.get(i), when, false) : names.get(i));
    }
    long present = displays.stream().filter(each -> !each.earlier()).count();
    tellApart(displays, labels, each -> each.detail(FieldRole.OCCASION), false);
    tellApart(displays, labels, each -> each.detail(FieldRole.DATE), false);
    tellApart(displays, labels, each -> each.hidden() ? "hidden" : "", false);
    for (int i = 0; i < labels.size() && present > 1; i++) {
      labels.set(i, labels.get(i).isEmpty() ? displays.get(i).place() : labels.get(i));
    }
    tellApart(displays, labels, Facts::place, false);
    return labels;
  }

  /** Adds a detail to the names that several displays share, if they differ in it. */
  private static void tellApart(
      List<Facts> displays, List<String> names, Function<Facts, String> detail, boolean inFront) {
    Map<String, List<Integer>> byName =
        IntStream.range(0, names.size())
            .boxed()
            .collect(Collectors.groupingBy(i -> names.get(i).toLowerCase(Locale.ROOT)));
    for (List<Integer> alike : byName.values()) {
      if (alike.stream().map(i -> detail.apply(displays.get(i))).distinct().count() > 1) {
        for (int i : alike) {
          names.set(i, joined(names.get(i), detail.apply(displays.get(i)), inFront));
        }
      }
    }
  }

  private static String joined(String name, String added, boolean inFront) {
    if (name.isEmpty() || added.isEmpty()) {
      return name + added;
    }
    return inFront ? added + " " + name : name + " (" + added + ")";
  }
}
