package org.isolume.gateway.dashboard.ui;

import java.util.List;
import java.util.function.Function;

/** A form. One that is not posted is a query, and is laid out on a line. */
public record HtmlForm(boolean posted, String action, String submit, List<Field> fields)
    implements Component {
  public static HtmlForm post(String action, String submit, Field... fields) {
    return new HtmlForm(true, action, submit, List.of(fields));
  }

  /** Its fields show what the page was asked for with, and otherwise their own values. */
  public static HtmlForm query(PageRequest request, String submit, Field... fields) {
    return new HtmlForm(false, request.path(), submit, List.of(fields))
        .filled(field -> request.query(field.name(), field.value()));
  }

  /** With what was sent, so that a mistake costs no typing. Passwords are not sent back. */
  public HtmlForm refilled(FormValues sent) {
    return filled(
        field -> List.of("password", "file").contains(field.type()) ? "" : sent.raw(field.name()));
  }

  private HtmlForm filled(Function<Field, String> value) {
    return new HtmlForm(
        posted,
        action,
        submit,
        fields.stream().map(each -> each.value(value.apply(each))).toList());
  }

  boolean multipart() {
    return has("file");
  }

  boolean folded() {
    return has("fold");
  }

  boolean search() {
    return has("search");
  }

  private boolean has(String type) {
    return fields.stream().anyMatch(field -> field.type().equals(type));
  }
}
