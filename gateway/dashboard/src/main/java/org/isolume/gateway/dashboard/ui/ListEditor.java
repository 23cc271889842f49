package org.isolume.gateway.dashboard.ui;

import java.util.List;
import java.util.function.Function;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.http.HttpProblem;

/** A list whose one form adds an item, or edits the one that {@code ?edit=} names. */
public final class ListEditor {
  private ListEditor() {}

  /** The item with this ID; {@code blank} when the ID is empty. */
  public static <T> T find(List<T> items, Function<T, String> idOf, String id, T blank) {
    return id.isEmpty()
        ? blank
        : items.stream()
            .filter(item -> idOf.apply(item).equals(id))
            .findFirst()
            .orElseThrow(() -> new HttpProblem(404, "There is no " + Text.quote(id) + " here."));
  }

  public static Link link(String path, String id) {
    return new Link("Edit", path + "?edit=" + Paths.encode(id));
  }

  /** The form stands above the list while an item is edited, and otherwise below it. */
  public static List<Component> layout(
      PageRequest request, String edit, RequiredRole role, Table list, String noun, HtmlForm form) {
    Card table = new Card("", list);
    if (!request.hasRole(role)) {
      return List.of(table);
    }
    return edit.isEmpty()
        ? List.of(table, new Card("Add " + noun, form))
        : List.of(new Card("Edit " + noun, form), table);
  }

  /** A row's buttons, for those who may use them. */
  public static Component buttons(PageRequest request, RequiredRole role, Component... buttons) {
    return request.hasRole(role) ? new Actions(buttons) : new Label("");
  }
}
