package org.isolume.services.compliance.check;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.isolume.services.common.CellNotes;
import org.isolume.services.common.Conditions;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.ReadingsInput;

/**
 * A result's notes, sorted by how much they matter. Any note that is not known to be routine is a
 * warning.
 *
 * @param method how the cells were read, and how room light and uniformity were handled
 * @param policy those that every result under the policy has
 */
public record CheckNotes(List<String> warnings, List<String> method, List<String> policy) {
  public static CheckNotes of(CheckResponse reply) {
    MeasurementSet set = reply.getMeasurements();
    Set<String> ofPolicy = new HashSet<>(reply.getPolicy().getNotesList());
    ofPolicy.addAll(Citations.trustNote(reply.getPolicy()));
    ofPolicy.addAll(UnjudgedTests.note(reply.getPolicy(), reply.getVisualFindingsList()));
    Set<String> ofMethod = new HashSet<>(CellNotes.understood(set));
    reply.getPolicy().getLimitsList().forEach(limit -> ofMethod.add(UniformityTests.note(limit)));
    if (set.hasAmbient() && reply.hasLuminanceResponse()) {
      ReadingsInput input = ReadingsInput.newBuilder().setMeasurements(set).build();
      ofMethod.add(Conditions.roomLight(MeasurementMessages.readEvenIfUnsettled(input)));
    }
    CheckNotes notes = new CheckNotes(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    String date = set.getDetails().getDateProblem();
    if (!date.isEmpty() && reply.getNotesList().stream().noneMatch(note -> note.contains(date))) {
      notes.warnings.add(date);
    }
    for (String note : reply.getNotesList()) {
      (ofPolicy.contains(note)
              ? notes.policy
              : ofMethod.contains(note) ? notes.method : notes.warnings)
          .add(note);
    }
    return notes;
  }
}
