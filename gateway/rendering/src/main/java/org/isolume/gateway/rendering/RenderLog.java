package org.isolume.gateway.rendering;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.isolume.core.BadInputException;
import org.isolume.v1.RenderImageResponse;

/** The record of what a rendering applied, left out and assumed. */
final class RenderLog {
  private final Set<String> applied;
  private final Set<String> notApplied;
  private final Set<String> notes;
  private final List<String> windows = new ArrayList<>();
  private final String prefix;

  RenderLog() {
    this(new LinkedHashSet<>(), new LinkedHashSet<>(), new LinkedHashSet<>(), "");
  }

  private RenderLog(Set<String> applied, Set<String> notApplied, Set<String> notes, String prefix) {
    this.applied = applied;
    this.notApplied = notApplied;
    this.notes = notes;
    this.prefix = prefix;
  }

  /** The same record, for a further image whose entries begin with its role. */
  RenderLog within(String role) {
    return new RenderLog(applied, notApplied, notes, role + ". ");
  }

  void applied(String stage, String how) {
    applied.add(prefix + stage + ": " + how);
  }

  void notApplied(String what, String why) {
    notApplied.add(prefix + what + ": " + why);
  }

  void note(String sentence) {
    notes.add(prefix + sentence);
  }

  void offer(List<String> choices) {
    windows.addAll(choices);
  }

  /** Reads something that the picture can do without, and lists it if it is faulty. */
  <T> Optional<T> attempt(String what, Supplier<T> reader) {
    try {
      return Optional.of(reader.get());
    } catch (BadInputException e) {
      notApplied(what, String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }

  void requireNothingLeftOut() {
    if (!notApplied.isEmpty()) {
      throw new BadInputException("Not everything can be applied. " + String.join(" ", notApplied));
    }
  }

  RenderImageResponse.Builder reply() {
    return RenderImageResponse.newBuilder()
        .addAllApplied(applied)
        .addAllNotApplied(notApplied)
        .addAllNotes(notes)
        .addAllWindows(windows);
  }
}
