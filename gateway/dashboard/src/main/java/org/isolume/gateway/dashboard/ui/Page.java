package org.isolume.gateway.dashboard.ui;

import java.util.ArrayList;
import java.util.List;
import org.isolume.gateway.dashboard.ui.Component.Link;

/** The model of a page: its title, buttons and components. */
public final class Page {
  private final PageRequest request;
  private final Section section;
  private final String title;
  private final String subtitle;
  private final List<Component> actions = new ArrayList<>();
  private final List<Component> components = new ArrayList<>();
  private final List<Link> back = new ArrayList<>();
  private String problem = "";

  public Page(PageRequest request, Section section, String title, String subtitle) {
    this.request = request;
    this.section = section;
    this.title = title;
    this.subtitle = subtitle;
  }

  /** Puts a link to the page that this one belongs to above the title. */
  public Page backTo(String text, String href) {
    back.add(new Link(text, href));
    return this;
  }

  /** Puts buttons beside the title. */
  public Page addActions(Component... buttons) {
    actions.addAll(List.of(buttons));
    return this;
  }

  public Page add(Component... more) {
    return add(List.of(more));
  }

  public Page add(List<? extends Component> more) {
    components.addAll(more);
    return this;
  }

  /** Shows why the posted form was refused, and fills it with what was sent. */
  Page refused(String reason) {
    problem = reason;
    return this;
  }

  PageRequest request() {
    return request;
  }

  String problem() {
    return problem;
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

  List<Component> components() {
    return components;
  }
}
