package org.isolume.gateway.dashboard.ui;

import java.util.List;
import java.util.function.Function;
import org.isolume.core.Text;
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

  /** The list and, if allowed, the form: above it while an item is edited, and otherwise below. */
  public static List<Component> layout(
      boolean allowed, String edit, Table list, String noun, HtmlForm form) {
    Card table = new Card("", list);
    if (!allowed) {
      return List.of(table);
    }
    return edit.isEmpty()
        ? List.of(table, new Card("Add " + noun, form))
        : List.of(new Card("Edit " + noun, form), table);
  }

  /** A row's buttons, for those who may use them. */
  public static Component buttons(boolean allowed, Component... buttons) {
    return allowed ? new Actions(buttons) : new Label("");
  }
}
