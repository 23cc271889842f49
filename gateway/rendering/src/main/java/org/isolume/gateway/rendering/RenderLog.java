package org.isolume.gateway.rendering;

import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.isolume.core.BadInputException;
import org.isolume.v1.RenderImageResponse;

/** The record of what a rendering applied, left out and assumed. */
final class RenderLog {
  private final Set<String> applied = new LinkedHashSet<>();
  private final Set<String> notApplied = new LinkedHashSet<>();
  private final Set<String> notes = new LinkedHashSet<>();

  void applied(String stage, String how) {
    applied.add(stage + ": " + how);
  }

  void notApplied(String what, String why) {
    notApplied.add(what + ": " + why);
  }

  void note(String sentence) {
    notes.add(sentence);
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
        .addAllNotes(notes);
  }
}
