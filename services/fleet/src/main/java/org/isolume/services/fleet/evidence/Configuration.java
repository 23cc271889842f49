package org.isolume.services.fleet.evidence;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.isolume.core.Text;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.HistoryRecord;

/**
 * What a display is, and each change that ended the evidence about it. A new name or note is no
 * change, and neither is a blank that is filled in.
 *
 * @param changes oldest first
 */
public record Configuration(FleetDisplay display, List<Change> changes) {
  public enum Cause {
    PANEL,
    WORKSTATION,
    USE,
    FAULT_CLEARED
  }

  /**
   * One change.
   *
   * @param text such as "It was moved to another workstation"
   */
  public record Change(Cause cause, HistoryRecord record, String text) {}

  private record Identifier(String name, Function<FleetDisplay, String> value) {}

  private static final List<Identifier> PANEL =
      List.of(
          new Identifier("manufacturer", FleetDisplay::getManufacturer),
          new Identifier("model", FleetDisplay::getModel),
          new Identifier("serial number", FleetDisplay::getSerialNumber));

  /** Takes a display's DISPLAY records, of which there is at least one, oldest first. */
  static Configuration of(List<HistoryRecord> edits) {
    List<Change> changes = new ArrayList<>();
    // A value that is blanked is remembered, so that a swap cannot be made in two steps.
    Map<Identifier, String> known = new HashMap<>();
    FleetDisplay before = edits.get(0).getDisplay();
    boolean wasPlaced = false;
    for (HistoryRecord edit : edits) {
      FleetDisplay after = edit.getDisplay();
      for (Identifier identifier : PANEL) {
        String value = identifier.value().apply(after);
        String old = value.isEmpty() ? null : known.put(identifier, value);
        if (old != null && !old.equalsIgnoreCase(value)) {
          changes.add(
              new Change(
                  Cause.PANEL,
                  edit,
                  "Its "
                      + identifier.name()
                      + " was changed from "
                      + Text.quote(old)
                      + " to "
                      + Text.quote(value)));
        }
      }
      if (wasPlaced && !before.getWorkstationId().equals(after.getWorkstationId())) {
        changes.add(
            new Change(
                Cause.WORKSTATION,
                edit,
                after.getWorkstationId().isEmpty()
                    ? "It was taken off its workstation"
                    : "It was moved to another workstation"));
      }
      if (!before.getUse().equals(after.getUse())) {
        changes.add(
            new Change(
                Cause.USE,
                edit,
                "Its use was changed from " + before.getUse() + " to " + after.getUse()));
      }
      if (!before.getReportedFault().isEmpty() && after.getReportedFault().isEmpty()) {
        changes.add(new Change(Cause.FAULT_CLEARED, edit, "A reported fault was cleared"));
      }
      wasPlaced |= !after.getWorkstationId().isEmpty();
      before = after;
    }
    return new Configuration(
        before.toBuilder().setVersion(edits.get(edits.size() - 1).getPosition()).build(), changes);
  }

  /** The last change that a test is not certainly later than. */
  public Optional<Change> changeSince(HistoryRecord test) {
    return changes.stream()
        .filter(change -> !RecordOrder.isCertainlyAfter(test, change.record()))
        .reduce((earlier, later) -> later);
  }

  public Optional<HistoryRecord> last(Cause cause) {
    return changes.stream()
        .filter(change -> change.cause() == cause)
        .map(Change::record)
        .reduce((earlier, later) -> later);
  }

  /** Whether a record is certainly from before the last change of this kind. */
  public boolean predates(HistoryRecord record, Cause cause) {
    return last(cause).filter(change -> RecordOrder.isCertainlyAfter(change, record)).isPresent();
  }
}
