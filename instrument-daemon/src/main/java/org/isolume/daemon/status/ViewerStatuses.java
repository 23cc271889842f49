package org.isolume.daemon.status;

import java.awt.Rectangle;
import java.util.LinkedHashMap;
import java.util.Map;
import org.isolume.core.Text;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.DisplayFitness;
import org.isolume.v1.KnownDisplay;
import org.isolume.v1.ViewerStatus;

/** Puts the daemon's status in the form that the viewer script reads. */
public final class ViewerStatuses {
  private ViewerStatuses() {}

  /**
   * @param layout every monitor by its key. One that the daemon does not look after is listed as
   *     unknown, since the viewer's window may be on it
   * @param use what is to be read; empty for each display's own use
   */
  public static ViewerStatus.Builder of(
      DaemonStatus status, Map<String, Rectangle> layout, String use) {
    Map<String, ViewerStatus.Display.Builder> displays = new LinkedHashMap<>();
    status
        .getDisplaysList()
        .forEach(display -> displays.put(display.getAttached().getKey(), describe(display, use)));
    layout.forEach(
        (key, place) ->
            displays
                .computeIfAbsent(key, ViewerStatuses::notLookedAfter)
                .setX(place.x)
                .setY(place.y)
                .setWidth(place.width)
                .setHeight(place.height));
    ViewerStatus.Builder all = ViewerStatus.newBuilder();
    displays.values().forEach(all::addDisplays);
    return all;
  }

  private static ViewerStatus.Display.Builder notLookedAfter(String key) {
    return ViewerStatus.Display.newBuilder()
        .setName(key.substring(key.lastIndexOf('@') + 1))
        .setState(ViewerStatus.State.UNKNOWN)
        .setReason("Isolume does not look after this monitor.");
  }

  private static ViewerStatus.Display.Builder describe(DaemonStatus.Display display, String use) {
    KnownDisplay known = display.getKnown();
    DisplayFitness fitness = display.getFitness();

    ViewerStatus.Display.Builder shown =
        ViewerStatus.Display.newBuilder()
            .setId(known.getDisplayId())
            .setName(
                known.getName().isEmpty() ? display.getAttached().getConnector() : known.getName())
            .setEmulated(display.getAttached().getEmulated())
            .setReason(fitness.getReasonsList().stream().findFirst().orElse(""));
    boolean doubtful = fitness.getLevel() == DisplayFitness.Level.DOUBTFUL;
    if (fitness.getLevel() != DisplayFitness.Level.FIT && !doubtful) {
      if (fitness.hasAdvice()) {
        shown
            .setReason(fitness.getAdvice().getCause())
            .setNextStep(fitness.getAdvice().getNextStep());
      }
      return shown.setState(ViewerStatus.State.UNFIT);
    }
    if (use.isEmpty() || use.equals(known.getUse()) || known.getFitUsesList().contains(use)) {
      return shown.setState(doubtful ? ViewerStatus.State.DOUBTFUL : ViewerStatus.State.FIT);
    }
    return known.getFitUsesCount() == 0
        ? shown
            .setState(ViewerStatus.State.UNKNOWN)
            .setReason("Central QA has not said which uses it covers.")
        : shown
            .setState(ViewerStatus.State.UNFIT)
            .setReason(
                Text.format(
                    "It passes for %s use, which does not cover %s use.", known.getUse(), use));
  }
}
