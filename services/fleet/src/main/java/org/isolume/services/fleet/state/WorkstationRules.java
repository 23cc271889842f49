package org.isolume.services.fleet.state;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.UsePolicy;
import org.isolume.v1.WorkstationState;

/** Whether a workstation may be read on, for a use, from the displays that are connected to it. */
final class WorkstationRules {
  private WorkstationRules() {}

  /**
   * Judges it.
   *
   * @param displays each by its own use
   * @param use empty to hold each display to its own
   */
  static WorkstationState.Builder judge(States states, List<DisplayState> displays, String use) {
    List<DisplayState> connected = displays.stream().filter(DisplayState::getConnected).toList();
    UsePolicy asked = use.isEmpty() ? null : states.policy(use);
    List<DisplayState> fit = new ArrayList<>();
    List<DisplayState> blocking = new ArrayList<>();
    for (DisplayState own : connected) {
      FleetDisplay display = own.getDisplay();
      DisplayState judged = own;
      if (asked != null && !display.getUse().equals(use)) {
        UsePolicy policy = states.policy(display.getUse());
        boolean serves = UseOrder.serves(policy, asked);
        if (!serves && (UseOrder.isAssigned(display) || own.getMayRead())) {
          continue;
        }
        if (serves && !(own.getMayRead() && UseOrder.vouchesFor(policy, asked))) {
          judged = states.assess(display.getId(), asked).state();
        }
      }
      (judged.getMayRead() ? fit : blocking).add(judged);
    }
    return WorkstationState.newBuilder()
        .addAllDisplays(displays)
        .setUse(use)
        .addAllUses(
            connected.stream().map(each -> each.getDisplay().getUse()).distinct().sorted().toList())
        .setMayRead(!fit.isEmpty() && blocking.isEmpty())
        .addAllFitDisplayIds(fit.stream().map(each -> each.getDisplay().getId()).toList())
        .addAllBlockingDisplayIds(blocking.stream().map(each -> each.getDisplay().getId()).toList())
        .setReason(reason(connected, fit, blocking, use));
  }

  private static String reason(
      List<DisplayState> connected,
      List<DisplayState> fit,
      List<DisplayState> blocking,
      String use) {
    if (!blocking.isEmpty()) {
      DisplayState worst =
          Collections.min(
              blocking, Comparator.comparing(DisplayState::getStatus, StateTimeline.SEVERITY));
      return worst.getDisplay().getName() + ": " + worst.getReasons(0).getText();
    }
    if (connected.isEmpty()) {
      return "No display is connected to it.";
    }
    if (fit.isEmpty()) {
      return "None of its connected displays is meant for " + use + " use.";
    }
    List<String> fitIds = fit.stream().map(each -> each.getDisplay().getId()).toList();
    return connected.stream()
        .filter(own -> fitIds.contains(own.getDisplay().getId()))
        .map(own -> fitFor(own, use))
        .collect(Collectors.joining(" "));
  }

  /** A display that misses the limits of its own use can still meet those of a looser one. */
  private static String fitFor(DisplayState own, String asked) {
    String ownUse = own.getDisplay().getUse();
    return own.getDisplay().getName()
        + " is fit for "
        + (asked.isEmpty() ? ownUse : asked)
        + (own.getMayRead() ? " use." : " use, but not for " + ownUse + ".");
  }
}
