package org.isolume.gateway.dashboard;

import java.util.ArrayList;
import java.util.List;
import org.isolume.gateway.dashboard.Component.Link;

/** A page as it is put together. */
final class Page {
  private final Section section;
  private final String title;
  private final String subtitle;
  private final List<Component> actions = new ArrayList<>();
  private final List<Component> parts = new ArrayList<>();
  private final List<Link> back = new ArrayList<>();

  Page(Section section, String title, String subtitle) {
    this.section = section;
    this.title = title;
    this.subtitle = subtitle;
  }

  /** Puts a link to the page that this one belongs to above the title. */
  Page under(String text, String href) {
    back.add(new Link(text, href));
    return this;
  }

  /** Puts buttons beside the title. */
  Page offer(Component... buttons) {
    actions.addAll(List.of(buttons));
    return this;
  }

  Page add(Component... more) {
    return add(List.of(more));
  }

  Page add(List<? extends Component> more) {
    parts.addAll(more);
    return this;
  }

  Section section() {
    return section;
  }

  String title() {
    return title;
  }

  String subtitle() {
    return subtitle;
  }

  List<Link> back() {
    return back;
  }

  List<Component> actions() {
    return actions;
  }

  List<Component> parts() {
    return parts;
  }
}
