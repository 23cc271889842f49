package org.isolume.gateway.dashboard;

import java.util.List;
import java.util.function.Function;
import org.isolume.gateway.http.Form;

/** A form. One that is not posted asks for a page, and is laid out on a line. */
record Inputs(boolean posted, String action, String submit, List<Field> fields)
    implements Component {
  static Inputs post(String action, String submit, Field... fields) {
    return new Inputs(true, action, submit, List.of(fields));
  }

  /** Its fields show what the page was asked for with, and otherwise their own values. */
  static Inputs query(PageRequest visit, String submit, Field... fields) {
    return new Inputs(false, visit.path(), submit, List.of(fields))
        .filled(field -> visit.query(field.name(), field.value()));
  }

  /** With what was sent, so that a mistake costs no typing. Passwords are not sent back. */
  Inputs refilled(Form sent) {
    return filled(
        field -> List.of("password", "file").contains(field.type()) ? "" : sent.text(field.name()));
  }

  private Inputs filled(Function<Field, String> value) {
    return new Inputs(
        posted,
        action,
        submit,
        fields.stream().map(each -> each.value(value.apply(each))).toList());
  }

  boolean multipart() {
    return has("file");
  }

  boolean search() {
    return has("search");
  }

  private boolean has(String type) {
    return fields.stream().anyMatch(field -> field.type().equals(type));
  }
}
