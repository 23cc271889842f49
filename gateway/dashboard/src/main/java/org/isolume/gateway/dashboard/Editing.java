package org.isolume.gateway.dashboard;

import java.util.List;
import java.util.function.Function;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Actions;
import org.isolume.gateway.dashboard.Component.Card;
import org.isolume.gateway.dashboard.Component.Label;
import org.isolume.gateway.dashboard.Component.Link;
import org.isolume.gateway.dashboard.Component.Table;
import org.isolume.gateway.http.HttpProblem;

/** A list whose one form adds an item, or edits the one that {@code ?edit=} names. */
final class Editing {
  private Editing() {}

  /** The item with this ID; {@code blank} when the ID is empty. */
  static <T> T find(List<T> items, Function<T, String> idOf, String id, T blank) {
    return id.isEmpty()
        ? blank
        : items.stream()
            .filter(item -> idOf.apply(item).equals(id))
            .findFirst()
            .orElseThrow(() -> new HttpProblem(404, "There is no " + Text.quote(id) + " here."));
  }

  /** The item that is being edited, also on a form that comes back refused; or empty. */
  static String id(PageRequest visit) {
    return visit.isPosted() ? visit.field("id") : visit.query("edit");
  }

  static Link link(String path, String id) {
    return new Link("Edit", path + "?edit=" + Paths.encode(id));
  }

  /** The form stands above the list while an item is edited, and otherwise below it. */
  static List<Component> layOut(
      PageRequest visit, RequiredRole permit, Table list, String noun, Inputs form) {
    Card table = new Card("", list);
    if (!visit.may(permit)) {
      return List.of(table);
    }
    return id(visit).isEmpty()
        ? List.of(table, new Card("Add " + noun, form))
        : List.of(new Card("Edit " + noun, form), table);
  }

  /** A row's buttons, for those who may use them. */
  static Component buttons(PageRequest visit, RequiredRole permit, Component... buttons) {
    return visit.may(permit) ? new Actions(buttons) : new Label("");
  }
}
