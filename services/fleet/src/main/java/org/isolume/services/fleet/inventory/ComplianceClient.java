package org.isolume.services.fleet.inventory;

import io.grpc.Channel;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.rpc.internal.SavedFormInputs;
import org.isolume.services.common.Uses;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.FileDisplay;
import org.isolume.v1.ListPoliciesRequest;
import org.isolume.v1.Policy;
import org.isolume.v1.ReadMeasurementsRequest;
import org.isolume.v1.ReadingsInput;

/**
 * The fleet's client of the Compliance service. Call it outside transactions where that is
 * possible, since they would hold their locks meanwhile.
 */
public final class ComplianceClient {
  private static final int DEADLINE_SECONDS = 60;

  private final Database database;
  private final Channel compliance;
  private volatile boolean usesExist;

  public ComplianceClient(Database database, Channel compliance) {
    this.database = database;
    this.compliance = compliance;
  }

  public CheckResponse check(CheckRequest request) {
    return stub().check(request.toBuilder().setInput(withSavedForms(request.getInput())).build());
  }

  /** Every display that the input holds or picks. */
  public List<FileDisplay> read(ReadingsInput input) {
    return stub()
        .readMeasurements(
            ReadMeasurementsRequest.newBuilder()
                .setInput(withSavedForms(input))
                .setAllDisplays(true)
                .build())
        .getDisplaysList();
  }

  private ReadingsInput withSavedForms(ReadingsInput input) {
    return SavedFormInputs.with(input, () -> database.read(SavedForms::all));
  }

  /**
   * Gives a new fleet its default uses. This is done lazily, since Compliance may not be serving at
   * startup.
   */
  public void ensureUses() {
    if (!usesExist
        && database.read(sql -> UsePolicies.versions(sql, UsePolicies.DEFAULT_USE)).isEmpty()) {
      Map<String, Policy> policies = new TreeMap<>();
      for (Uses use : Uses.values()) {
        policies.put(use.id(), builtIn(use.policyId()));
      }
      database.change(
          sql -> policies.forEach((use, policy) -> UsePolicies.begin(sql, use, policy)));
    }
    usesExist = true;
  }

  /**
   * Returns the built-in policy that is named, or the given one once Compliance has validated it.
   */
  Policy resolve(Policy given) {
    if (given.getLimitsCount() == 0) {
      return builtIn(RequestFields.name("The policy", given.getId()));
    }
    CheckRequest.Builder trial = CheckRequest.newBuilder().setPolicy(given);
    for (int level = 0; level <= 255; level += 15) {
      double drive = level / 255.0;
      trial
          .getInputBuilder()
          .getMeasurementsBuilder()
          .addReadingsBuilder()
          .setDrive(DriveLevel.newBuilder().setRed(drive).setGreen(drive).setBlue(drive))
          .setLuminance(1 + level);
    }
    check(trial.build());
    return given;
  }

  private Policy builtIn(String id) {
    return stub().listPolicies(ListPoliciesRequest.getDefaultInstance()).getPoliciesList().stream()
        .filter(policy -> policy.getId().equals(id))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "There is no policy " + Text.quote(id) + ". 'isolume policies' lists them."));
  }

  private ComplianceGrpc.ComplianceBlockingStub stub() {
    return ComplianceGrpc.newBlockingStub(compliance)
        .withDeadlineAfter(DEADLINE_SECONDS, TimeUnit.SECONDS);
  }
}
