package org.isolume.services.compliance.check;

import java.util.Optional;
import org.isolume.core.Text;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FileDisplay;
import org.isolume.v1.LabelledValue;
import org.isolume.v1.Policy;
import org.isolume.v1.Verdict;

/** The policy that a sheet names for a display. A PASS under another must hold under it too. */
public final class SheetPolicy {
  /** The label under which a sheet names it. */
  public static final String LABEL = "Policy";

  private SheetPolicy() {}

  public static Optional<LabelledValue> of(FileDisplay display) {
    return display.getMeasurements().getDetails().getOthersList().stream()
        .filter(each -> each.getLabel().strip().equalsIgnoreCase(LABEL))
        .filter(each -> !each.getValue().isBlank())
        .findFirst();
  }

  /** Takes the result under the request's policy, and withholds a PASS that is not so borne out. */
  static CheckedDisplay weigh(CheckRequest request, FileDisplay display, CheckedDisplay checked) {
    String name = of(display).map(value -> value.getValue().strip()).orElse("");
    if (name.isEmpty()
        || isCalled(Policies.chosenBy(request), name)
        || isCalled(checked.reply().getPolicy(), name)) {
      return checked;
    }
    CheckResponse.Builder reply = checked.reply().toBuilder();
    String differs =
        "The file names the policy "
            + Text.quote(name)
            + ", but "
            + reply.getPolicy().getId()
            + " was used.";
    Optional<CheckResponse> underNamed =
        Policies.BUILT_IN.stream()
            .filter(policy -> isCalled(policy, name))
            .findFirst()
            .map(policy -> request.toBuilder().setPolicy(policy).build())
            .map(other -> CheckedDisplay.of(other, display).reply());
    if (underNamed.filter(other -> other.getVerdict() == Verdict.PASS).isPresent()) {
      reply.addNotes(differs + " The display passes the file's.");
    } else {
      Reservations.withhold(
          differs
              + underNamed
                  .map(other -> " The file's gives " + other.getVerdict() + ".")
                  .orElse(" No built-in policy has that name.")
              + " Use the file's policy, or correct it in the file.",
          reply);
    }
    return new CheckedDisplay(
        reply.build(),
        checked.measurements(),
        checked.gray(),
        checked.sweeps(),
        checked.uniformity());
  }

  private static boolean isCalled(Policy policy, String name) {
    return policy.getId().equalsIgnoreCase(name) || policy.getTitle().equalsIgnoreCase(name);
  }
}
