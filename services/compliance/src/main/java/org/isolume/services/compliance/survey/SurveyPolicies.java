package org.isolume.services.compliance.survey;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.services.compliance.check.CheckedDisplay;
import org.isolume.services.compliance.check.Policies;
import org.isolume.services.compliance.check.SheetPolicy;
import org.isolume.services.compliance.check.SheetUse;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.FileDisplay;
import org.isolume.v1.LabelledValue;
import org.isolume.v1.Policy;
import org.isolume.v1.PolicyChoice;
import org.isolume.v1.RunSurveyRequest;

/**
 * Judges each display by the policy that its row names, or else its use's, or else the survey's.
 */
final class SurveyPolicies {
  private final RunSurveyRequest survey;
  private final CheckRequest usual;
  private final Map<String, CheckRequest> byUse = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<String, CheckRequest> byId = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  /**
   * Validates the request's policies before any file is read.
   *
   * @throws BadInputException for a bad one
   */
  SurveyPolicies(RunSurveyRequest survey) {
    this.survey = survey;
    for (Policy policy : Policies.BUILT_IN) {
      byId.put(
          policy.getId(), request(PolicyChoice.newBuilder().setPolicyId(policy.getId()).build()));
    }
    for (Policy policy : survey.getOwnPoliciesList()) {
      byId.put(policy.getId(), request(PolicyChoice.newBuilder().setPolicy(policy).build()));
    }
    survey.getPolicyByUseMap().forEach((use, choice) -> byUse.put(use.strip(), request(choice)));
    usual = request(survey.getPolicy());
    if (usual.hasPolicy()) {
      byId.put(usual.getPolicy().getId(), usual);
    }
  }

  CheckedDisplay judge(FileDisplay display) {
    String use = display.getMeasurements().getDetails().getUse().strip();
    CheckRequest otherwise = byUse.getOrDefault(use, usual);
    boolean chosen = byUse.containsKey(use) || survey.hasPolicy();
    FileDisplay.Builder noted = display.toBuilder();
    Optional<LabelledValue> named = SheetPolicy.of(display);
    if (named.isPresent()) {
      CheckRequest own = byId.get(named.get().getValue().strip());
      if (own != null) {
        return judge(own, display, chosen);
      }
      String unknown =
          named.get().getCell()
              + ": there is no policy "
              + Text.quote(named.get().getValue())
              + ".";
      if (chosen) {
        noted.getMeasurementsBuilder().addNotes(unknown + " The survey's was used.");
      } else {
        noted.getMeasurementsBuilder().addUnsettled(unknown + " Correct it, or give --policy.");
      }
    } else if (!byUse.isEmpty() && !byUse.containsKey(use)) {
      noted
          .getMeasurementsBuilder()
          .addNotes(
              "No policy was given for the use " + Text.quote(use) + ", so the survey's was used.");
    }
    return judge(otherwise, noted.build(), chosen);
  }

  /** Unless the user chose a policy, the use that the sheet states counts too. */
  private static CheckedDisplay judge(CheckRequest request, FileDisplay display, boolean chosen) {
    CheckedDisplay usual = CheckedDisplay.of(request, display);
    return chosen ? usual : SheetUse.weigh(request, display, usual);
  }

  private CheckRequest request(PolicyChoice choice) {
    CheckRequest.Builder request = CheckRequest.newBuilder().setTarget(survey.getTarget());
    CheckRequest built =
        (choice.hasPolicy()
                ? request.setPolicy(choice.getPolicy())
                : request.setPolicyId(choice.getPolicyId()))
            .build();
    Policies.chosenBy(built);
    return built;
  }
}
