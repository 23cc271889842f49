package org.isolume.services.common;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.measurement.Ramp;
import org.isolume.core.readings.Side;
import org.isolume.v1.DisplayDetails;
import org.isolume.v1.DisplayMatching;
import org.isolume.v1.FileDisplay;
import org.isolume.v1.PairedDisplay;
import org.isolume.v1.ReadingsInput;
import org.jspecify.annotations.Nullable;

/** Finds the displays that stand side by side, and measures how far their whites differ. */
public final class Pairs {
  /** More displays than this under one name are no workstation. */
  private static final int MAX_GROUP = 8;

  private Pairs() {}

  /**
   * The displays, each with the whites of its partners. Partners were read on one occasion, have
   * the same use, and share a workstation or have names that differ only in left and right, or are
   * the only two that are called "Monitor 1" and "Monitor 2" or the like.
   */
  public static List<FileDisplay> linked(List<FileDisplay> displays) {
    Map<List<String>, List<Integer>> groups = new LinkedHashMap<>();
    for (int i = 0; i < displays.size(); i++) {
      List<String> place = place(displays.get(i).getMeasurements().getDetails());
      if (!place.isEmpty() && displays.get(i).getProblem().isEmpty()) {
        groups.computeIfAbsent(place, key -> new ArrayList<>()).add(i);
      }
    }
    List<FileDisplay> linked = new ArrayList<>(displays);
    for (List<Integer> group : groups.values()) {
      // "Monitor 1" to "Monitor 4" are a list, and not one workstation's.
      boolean numbered = isNumbered(displays.get(group.get(0)).getMeasurements().getDetails());
      if (group.size() < 2 || group.size() > (numbered ? 2 : MAX_GROUP)) {
        continue;
      }
      Map<Integer, PairedDisplay> whites = new LinkedHashMap<>();
      group.forEach(i -> white(displays.get(i)).ifPresent(white -> whites.put(i, white)));
      for (int i : whites.keySet()) {
        FileDisplay.Builder display = displays.get(i).toBuilder();
        display.getMeasurementsBuilder().clearPartners();
        whites.forEach(
            (k, white) -> {
              if (!identity(displays.get(k)).equals(identity(displays.get(i)))) {
                display.getMeasurementsBuilder().addPartners(white);
              }
            });
        linked.set(i, display.build());
      }
    }
    return linked;
  }

  /**
   * IEC 62563-1's 100 (highest - lowest) / lowest, against the partner that differs most. Null if
   * there is no partner.
   */
  public static @Nullable Double luminanceDifferencePercent(
      double own, List<PairedDisplay> partners) {
    return partners.stream()
        .map(PairedDisplay::getMaxLuminance)
        .map(other -> 100 * Math.abs(own - other) / Math.min(own, Math.max(0, other)))
        .max(Comparator.naturalOrder())
        .orElse(null);
  }

  /** The largest distance in u′v′ from a partner's white. Null if no partner's is known. */
  public static @Nullable Double colorDistance(Chromaticity own, List<PairedDisplay> partners) {
    try {
      return partners.stream()
          .filter(PairedDisplay::hasWhite)
          .map(other -> own.distanceTo(MeasurementMessages.chromaticity(other.getWhite())))
          .max(Comparator.naturalOrder())
          .orElse(null);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("A partner's white: " + e.getMessage() + ".", e);
    }
  }

  /** The largest differences between any two of a group. Colour is compared where it was read. */
  public static DisplayMatching.Builder differences(List<PairedDisplay> group) {
    DisplayMatching.Builder matching = DisplayMatching.newBuilder();
    group.stream()
        .map(one -> luminanceDifferencePercent(one.getMaxLuminance(), group))
        .max(Comparator.naturalOrder())
        .ifPresent(matching::setLuminanceDifferencePercent);
    List<PairedDisplay> inColor = group.stream().filter(PairedDisplay::hasWhite).toList();
    if (inColor.size() > 1) {
      inColor.stream()
          .map(one -> colorDistance(MeasurementMessages.chromaticity(one.getWhite()), group))
          .max(Comparator.naturalOrder())
          .ifPresent(matching::setColorDistance);
    }
    return matching;
  }

  private static List<String> identity(FileDisplay display) {
    DisplayDetails details = display.getMeasurements().getDetails();
    return List.of(details.getName(), details.getSerialNumber());
  }

  /** Whether it is known only as "Monitor 1" or the like. */
  private static boolean isNumbered(DisplayDetails details) {
    return details.getWorkstation().isEmpty()
        && Side.needsPlace(details.getName())
        && Side.namedIn(details.getName()) == null;
  }

  /** Empty for a display that is not known to have a partner. */
  private static List<String> place(DisplayDetails details) {
    boolean sided = Side.namedIn(details.getName()) != null;
    if (details.getWorkstation().isEmpty() && !sided && !isNumbered(details)) {
      return List.of();
    }
    return List.of(
        details.getSite(),
        details.getRoom(),
        details.getWorkstation().isEmpty()
            ? Side.without(details.getName()).replaceFirst(isNumbered(details) ? "\\w$" : "^", "")
            : details.getWorkstation().toLowerCase(Locale.ROOT),
        details.getUse().toLowerCase(Locale.ROOT),
        details.getOccasion(),
        details.getDate().replaceFirst("T.*", ""));
  }

  /** Empty if it was not read, or if the readings are refused, which their own check reports. */
  private static Optional<PairedDisplay> white(FileDisplay display) {
    try {
      Ramp grays =
          Ramp.toward(
              Rgb.WHITE,
              MeasurementMessages.readEvenIfUnsettled(
                  ReadingsInput.newBuilder().setMeasurements(display.getMeasurements()).build()));
      if (!grays.isWhole() || grays.top().seenLuminance() <= grays.black().seenLuminance()) {
        return Optional.empty();
      }
      PairedDisplay.Builder white =
          PairedDisplay.newBuilder()
              .setName(display.getName())
              .setMaxLuminance(grays.top().seenLuminance());
      Xyz color = grays.top().seenXyz();
      if (color != null) {
        white.setWhite(MeasurementMessages.toMessage(color.chromaticity()));
      }
      return Optional.of(white.build());
    } catch (BadInputException e) {
      return Optional.empty();
    }
  }
}
