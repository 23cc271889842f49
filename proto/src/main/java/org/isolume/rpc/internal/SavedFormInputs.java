package org.isolume.rpc.internal;

import java.util.List;
import java.util.function.Supplier;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.SavedForm;
import org.isolume.v1.SheetForm;

/** Gives central QA's saved forms to the stateless services, which cannot look them up. */
public final class SavedFormInputs {
  private SavedFormInputs() {}

  /** The input with the saved forms after its own, if it is a file that names no form. */
  public static ReadingsInput with(ReadingsInput input, Supplier<List<SavedForm>> saved) {
    if (!input.hasFile() || input.getFile().hasForm()) {
      return input;
    }
    List<SheetForm> own = input.getFile().getSavedFormsList();
    ReadingsInput.Builder all = input.toBuilder();
    saved.get().stream()
        .map(SavedForm::getForm)
        .filter(form -> !own.contains(form))
        .forEach(all.getFileBuilder()::addSavedForms);
    return all.build();
  }
}
