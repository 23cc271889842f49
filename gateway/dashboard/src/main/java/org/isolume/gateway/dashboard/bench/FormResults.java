package org.isolume.gateway.dashboard.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Fact;
import org.isolume.gateway.dashboard.ui.Component.Facts;
import org.isolume.gateway.dashboard.ui.Component.Notes;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.rpc.internal.NextSteps;
import org.isolume.v1.CellUse;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.DisplayDetails;
import org.isolume.v1.LuminanceResponse;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.UniformityResult;
import org.isolume.v1.Verdict;

/** The displays that a form gives, in brief, to stand beside the sheet. */
final class FormResults {
  private static final int MAX_SHOWN = 12;

  private FormResults() {}

  static List<Component> of(CheckResponse result, boolean hasQuestions) {
    List<CheckResponse> displays =
        result.getDisplaysCount() == 0 ? List.of(result) : result.getDisplaysList();
    List<Component> cards = new ArrayList<>();
    if (displays.size() > 1) {
      String shown = displays.size() > MAX_SHOWN ? " The first " + MAX_SHOWN + " follow." : "";
      cards.add(new Paragraph("The sheet has " + displays.size() + " displays." + shown));
    }
    displays.stream()
        .limit(MAX_SHOWN)
        .map(display -> card(display, hasQuestions))
        .forEach(cards::add);
    return cards;
  }

  private static Card card(CheckResponse display, boolean hasQuestions) {
    MeasurementSet readings = display.getMeasurements();
    DisplayDetails details = readings.getDetails();
    List<Fact> facts = new ArrayList<>();
    facts.add(new Fact("Serial number", details.getSerialNumber()));
    facts.add(new Fact("Date", details.getDate().replace('T', ' ')));
    ifAny(
        facts,
        "Place",
        Labels.joined(details.getSite(), details.getRoom(), details.getWorkstation()));
    ifAny(facts, "Use", details.getUse());
    if (display.hasLuminanceResponse()) {
      LuminanceResponse response = display.getLuminanceResponse();
      facts.add(new Fact("White", Text.number(response.getMaxLuminance()) + " cd/m²"));
      facts.add(new Fact("Luminance ratio", Text.number(response.getLuminanceRatio())));
      facts.add(
          new Fact(
              "Contrast error",
              Labels.percent(
                  response.hasMaxContrastErrorPercent(), response.getMaxContrastErrorPercent())));
      facts.add(
          new Fact(
              "Ambient ratio",
              Labels.figure(response.hasAmbientRatio(), response.getAmbientRatio())));
    }
    display.getUniformityList().stream()
        .mapToDouble(UniformityResult::getMaxDeviationPercent)
        .max()
        .ifPresent(worst -> facts.add(new Fact("Uniformity", Labels.percent(true, worst))));
    if (display.getVisualFindingsCount() > 0) {
      facts.add(new Fact("Visual tests", String.valueOf(display.getVisualFindingsCount())));
    }
    ifAny(
        facts,
        "Earlier readings",
        display.getEarlierCount() == 0
            ? ""
            : Labels.count(display.getEarlierCount(), "set") + ", not judged");
    ifAny(
        facts,
        "Left out",
        readings.getLeftOutList().stream()
            .map(CellUse::getCells)
            .collect(Collectors.joining(", ")));
    facts.add(new Fact("Policy", display.getPolicy().getId()));
    return new Card(
        display.getName().isEmpty() ? "The display" : display.getName(),
        Labels.badge(display.getVerdict(), display.getMarginal()),
        new Facts(facts),
        new Notes(reasons(display, hasQuestions)));
  }

  private static List<String> reasons(CheckResponse display, boolean hasQuestions) {
    if (display.getVerdict() != Verdict.INCOMPLETE) {
      return display.getAdviceList().stream().map(NextSteps::text).toList();
    }
    boolean asked = display.getMeasurements().getUnsettledCount() > 0 && hasQuestions;
    return List.of(
        asked ? "There is no verdict until the questions are answered." : display.getSummary());
  }

  private static void ifAny(List<Fact> facts, String name, String value) {
    if (!value.isEmpty()) {
      facts.add(new Fact(name, value));
    }
  }
}
