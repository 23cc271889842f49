package org.isolume.services.fleet.history;

import org.isolume.v1.ImportedRow;

/** Why a row of a sheet is not imported, where the user can supply what it lacks. */
final class RowRefusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final ImportedRow.Need need;

  RowRefusal(ImportedRow.Need need, String problem) {
    super(problem);
    this.need = need;
  }

  ImportedRow.Need need() {
    return need;
  }
}
