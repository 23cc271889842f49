package org.isolume.services.fleet.inventory;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.rpc.Callers;
import org.isolume.services.common.FormMessages;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.SavedForm;
import org.isolume.v1.SheetForm;

/** The repository of saved forms. They are bounded, since all of them travel with each sheet. */
public final class SavedForms {
  private static final int MAX_FORMS = 200;
  private static final int MAX_TOTAL_BYTES = 4 << 20;

  private SavedForms() {}

  public static List<SavedForm> all(Sql sql) {
    return sql.list(Sql.body(SavedForm.parser()), "select body from sheet_form order by id");
  }

  /** Saves a form in place of any with its name or its labels. */
  public static SavedForm save(Sql sql, SheetForm given) {
    String name = RequestFields.name("The form's name", given.getName());
    // One form that could not be read would stop every check.
    FormMessages.read(given);
    if (given.getDoubtsCount() > 0) {
      throw new BadInputException(
          "The form has an open question. Answer it, then save again: "
              + RequestFields.tidy(given.getDoubts(0).getQuestion()));
    }
    if (given.getLabelsCount() == 0) {
      throw new BadInputException(
          "The form has no fixed words by which a sheet could be recognized. Give the sheet a header.");
    }
    HistoryChain.lock(sql, "");
    int count = 1;
    long bytes = given.getSerializedSize();
    for (SavedForm other : all(sql)) {
      SheetForm form = other.getForm();
      if (key(form.getName()).equals(key(name))
          || Set.copyOf(form.getLabelsList()).equals(Set.copyOf(given.getLabelsList()))) {
        delete(sql, form.getName());
      } else {
        count++;
        bytes += form.getSerializedSize();
      }
    }
    if (count > MAX_FORMS || bytes > MAX_TOTAL_BYTES) {
      throw new BadInputException(
          Text.format(
              "Central QA keeps at most %d forms, of %d MiB in all. Delete one that is no longer used.",
              MAX_FORMS, MAX_TOTAL_BYTES >> 20));
    }
    SavedForm saved =
        SavedForm.newBuilder()
            .setForm(given.toBuilder().setName(name))
            .setSavedBy(Callers.current().getName())
            .setSavedAt(Times.stamp(sql.now()))
            .build();
    sql.put("sheet_form", key(name), "body", saved);
    return saved;
  }

  public static SavedForm delete(Sql sql, String name) {
    SavedForm saved =
        sql.first(
                Sql.body(SavedForm.parser()), "select body from sheet_form where id = ?", key(name))
            .orElseThrow(() -> RequestFields.notFound("form", name));
    sql.update("delete from sheet_form where id = ?", key(name));
    return saved;
  }

  private static String key(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }
}
