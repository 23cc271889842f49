package org.isolume.core.readings.internal.form;

import java.util.List;
import org.isolume.core.readings.internal.grid.CellArea;

/**
 * A doubt: a question about some cells. FormDoubt in forms.proto describes each part.
 *
 * @param displays from 1, or empty for all
 */
public record OpenQuestion(
    Kind kind,
    String question,
    CellArea cells,
    List<FieldRole> likelyRoles,
    List<Integer> displays) {
  /** What hangs on the answer. */
  public enum Kind {
    BLOCKING,
    MAY_BE_ROOM_LIGHT,
    MAY_HOLD_ROOM_LIGHT,
    MAY_BE_DISPLAY,
    ROOM_LIGHT,
    /** Picking a display answers it. No saved form has one. */
    HIDDEN
  }

  public OpenQuestion {
    likelyRoles = List.copyOf(likelyRoles);
    displays = List.copyOf(displays);
  }

  public static OpenQuestion of(Kind kind, String question, CellArea cells, FieldRole... likely) {
    return new OpenQuestion(kind, question, cells, List.of(likely), List.of());
  }

  public OpenQuestion placed(CellArea newCells, List<Integer> newDisplays) {
    return new OpenQuestion(kind, question, newCells, likelyRoles, newDisplays);
  }

  /** Whether it asks if the readings hold the room light, and not how much there is. */
  public boolean asksWhatReadingsHold() {
    return kind == Kind.MAY_HOLD_ROOM_LIGHT
        || (kind == Kind.ROOM_LIGHT
            && (likelyRoles.contains(FieldRole.ROOM_LIGHT_INCLUDED)
                || likelyRoles.contains(FieldRole.LUMINANCE)));
  }

  /** How to answer it, as a sentence. It is never to leave readings out. */
  public String remedy() {
    String inForm = "in the form, with 'isolume open' or 'isolume form'.";
    return switch (kind) {
      case MAY_BE_ROOM_LIGHT -> "If so, give it with --ambient. If not, say so " + inForm;
      case MAY_HOLD_ROOM_LIGHT ->
          "If so, give --telescopic. If not, write 'Ambient included: no' in the sheet, or say so "
              + inForm;
      case HIDDEN -> "Unhide them, or pick the readings with --display.";
      default -> "Answer " + inForm;
    };
  }
}
