package org.isolume.services.fleet.evidence;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.internal.Serials;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.HistoryRecord;
import org.jspecify.annotations.Nullable;

/**
 * What a display is, and each change that ended the passes before it. A new name, note, use or
 * maker's name is no change, and neither is a blank or a filler that is filled in.
 *
 * @param edits its DISPLAY records, oldest first
 * @param changes oldest first
 */
public record Configuration(FleetDisplay display, List<HistoryRecord> edits, List<Change> changes) {
  public enum Cause {
    PANEL,
    RESOLUTION,
    WORKSTATION,
    FAULT_CLEARED,
    RETIREMENT
  }

  /**
   * The end of a time in which the display was not as it is now.
   *
   * @param text such as "It was moved to another workstation"
   * @param start the edit that began that time, if a test from before it still holds
   */
  public record Change(
      Cause cause, HistoryRecord record, String text, @Nullable HistoryRecord start) {
    /** Whether a test may have been made in that time. */
    boolean touches(HistoryRecord test) {
      // A daemon says what is connected before it sends the tests that waited in its spool.
      boolean waited =
          cause == Cause.RESOLUTION && HistoryChain.time(test) < HistoryChain.time(record);
      return (waited || !RecordOrder.isCertainlyAfter(test, record))
          && (start == null || !RecordOrder.isCertainlyAfter(start, test));
    }
  }

  /** A time on one computer. It has no start if the display was nowhere else before. */
  record Stay(long start, long end) {}

  /** Takes a display's DISPLAY records, of which there is at least one, oldest first. */
  static Configuration of(List<HistoryRecord> edits) {
    List<Change> changes = new ArrayList<>();
    changes.addAll(
        spells(Cause.PANEL, "serial number", edits, Configuration::serial, Serials::areSame));
    // Once it has a serial number, that alone says which monitor it is.
    long unnumbered = edits.stream().takeWhile(edit -> serial(edit.getDisplay()).isEmpty()).count();
    changes.addAll(
        spells(
            Cause.PANEL,
            "model",
            edits.stream().limit(unnumbered + 1).toList(),
            FleetDisplay::getModel,
            Serials::areSameModel));
    changes.addAll(
        spells(Cause.RESOLUTION, "resolution", edits, Configuration::resolution, String::equals));
    boolean wasPlaced = false;
    FleetDisplay before = edits.get(0).getDisplay();
    for (HistoryRecord edit : edits) {
      FleetDisplay after = edit.getDisplay();
      if (wasPlaced && isMove(before, after)) {
        String text =
            after.getWorkstationId().isEmpty()
                ? "It was taken off its workstation"
                : "It was moved to another workstation";
        changes.add(new Change(Cause.WORKSTATION, edit, text, null));
      }
      if (!before.getReportedFault().isEmpty() && after.getReportedFault().isEmpty()) {
        changes.add(new Change(Cause.FAULT_CLEARED, edit, "A reported fault was cleared", null));
      }
      if (before.getRetired() && !after.getRetired()) {
        changes.add(new Change(Cause.RETIREMENT, edit, "It came out of retirement", null));
      }
      wasPlaced |= !after.getWorkstationId().isEmpty();
      before = after;
    }
    changes.sort(Comparator.comparingLong(change -> change.record().getPosition()));
    return new Configuration(
        before.toBuilder().setVersion(edits.get(edits.size() - 1).getPosition()).build(),
        edits,
        changes);
  }

  /** The last change that a test may have been made before. */
  public Optional<Change> changeSince(HistoryRecord test) {
    return changes.stream()
        .filter(change -> change.touches(test))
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

  /** Whether a test may have been made while the record named another panel. */
  public boolean mayBeOfAnotherPanel(HistoryRecord test) {
    for (Change change : changes) {
      if (change.cause() == Cause.PANEL && change.touches(test)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether a test was certainly made while the record had a serial number that is not this one,
   * and is not this one mistyped. Under a daemon, which sees a swap by itself, an edit is no swap.
   * A number that was replaced by the one before it may have been a mistake too.
   */
  boolean isOfAnotherMonitor(HistoryRecord test, String serial) {
    if (changes.isEmpty() || !Serials.isReal(serial)) {
      return false;
    }
    List<HistoryRecord> during = numberedDuring(test);
    LongSummaryStatistics withIt =
        edits.stream()
            .filter(edit -> Serials.areSame(serial(edit.getDisplay()), serial))
            .mapToLong(HistoryRecord::getPosition)
            .summaryStatistics();
    return !during.isEmpty()
        && during.stream()
            .noneMatch(
                edit ->
                    Serials.areAlike(serial(edit.getDisplay()), serial)
                        || !edit.getDisplay().getKey().isEmpty()
                        || (edit.getPosition() > withIt.getMin()
                            && edit.getPosition() < withIt.getMax()));
  }

  /** The serial numbers, as they are compared, that the record may have had during a test. */
  Set<String> serialsDuring(HistoryRecord test) {
    return numberedDuring(test).stream()
        .map(edit -> Serials.plain(serial(edit.getDisplay())))
        .collect(Collectors.toSet());
  }

  /** The edits with a serial number that may have stood during a test. The first reaches back. */
  private List<HistoryRecord> numberedDuring(HistoryRecord test) {
    List<HistoryRecord> numbered =
        edits.stream().filter(edit -> !serial(edit.getDisplay()).isEmpty()).toList();
    return IntStream.range(0, numbered.size())
        .filter(i -> i == 0 || !RecordOrder.isCertainlyAfter(numbered.get(i), test))
        .filter(
            i ->
                i == numbered.size() - 1
                    || !RecordOrder.isCertainlyAfter(test, numbered.get(i + 1)))
        .mapToObj(numbered::get)
        .toList();
  }

  /**
   * Its stays on a workstation, the newest first. An empty ID gives only its last stay on none,
   * since an earlier one may have been elsewhere.
   */
  List<Stay> staysOn(String workstationId) {
    List<String> places = Lists.transform(edits, edit -> edit.getDisplay().getWorkstationId());
    List<Stay> stays = new ArrayList<>();
    for (int last = places.size() - 1; last >= 0; last--) {
      boolean endsStay = last + 1 == places.size() || !places.get(last + 1).equals(workstationId);
      if (endsStay && places.get(last).equals(workstationId)) {
        stays.add(stayEndingWith(last));
      }
    }
    return workstationId.isEmpty() ? stays.stream().limit(1).toList() : stays;
  }

  private Stay stayEndingWith(int last) {
    long position = edits.get(last).getPosition();
    long start = Long.MIN_VALUE;
    for (Change change : changes) {
      if (change.cause() == Cause.WORKSTATION && change.record().getPosition() <= position) {
        start = HistoryChain.time(change.record());
      }
    }
    return new Stay(
        start, last + 1 < edits.size() ? HistoryChain.time(edits.get(last + 1)) : Times.NEVER);
  }

  /** When its reflection coefficient was last given another value. */
  long reflectionSetAt() {
    int first = edits.size() - 1;
    while (first > 0
        && edits.get(first - 1).getDisplay().getReflectionCoefficient()
            == display.getReflectionCoefficient()) {
      first--;
    }
    return Times.millis(edits.get(first).getRecordedAt());
  }

  /** The times in which a value was not today's. A blank stands for the value before it. */
  private static List<Change> spells(
      Cause cause,
      String name,
      List<HistoryRecord> edits,
      Function<FleetDisplay, String> value,
      BiPredicate<String, String> same) {
    if (edits.size() < 2) {
      return List.of();
    }
    List<HistoryRecord> stated =
        edits.stream().filter(edit -> !value.apply(edit.getDisplay()).isEmpty()).toList();
    List<Change> spells = new ArrayList<>();
    HistoryRecord start = null;
    for (int i = 1; i < stated.size(); i++) {
      String old = value.apply(stated.get(i - 1).getDisplay());
      String next = value.apply(stated.get(i).getDisplay());
      if (!same.test(old, next)) {
        if (!same.test(old, value.apply(stated.get(stated.size() - 1).getDisplay()))) {
          String text =
              "Its " + name + " was changed from " + Text.quote(old) + " to " + Text.quote(next);
          spells.add(new Change(cause, stated.get(i), text, start));
        }
        start = stated.get(i);
      }
    }
    return spells;
  }

  private static boolean isMove(FleetDisplay before, FleetDisplay after) {
    return !before.getWorkstationId().equals(after.getWorkstationId())
        && (after.getFormerWorkstationId().isEmpty()
            || !after.getFormerWorkstationId().equals(before.getWorkstationId()));
  }

  private static String serial(FleetDisplay display) {
    return Serials.isReal(display.getSerialNumber()) ? display.getSerialNumber() : "";
  }

  /** The longer side comes first, since turning a screen changes nothing. */
  private static String resolution(FleetDisplay display) {
    int shorter = Math.min(display.getWidth(), display.getHeight());
    return shorter <= 0 ? "" : Math.max(display.getWidth(), display.getHeight()) + " × " + shorter;
  }
}
