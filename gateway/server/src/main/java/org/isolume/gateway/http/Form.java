package org.isolume.gateway.http;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Optional;

/** What a browser's form sent. */
public record Form(List<Field> fields) {
  /**
   * One control's value.
   *
   * @param fileName empty unless a file was chosen
   */
  public record Field(String name, String fileName, ByteString content) {}

  public Form {
    fields = List.copyOf(fields);
  }

  /** The first value of that name, or an empty string. */
  public String text(String name) {
    return texts(name).stream().findFirst().orElse("");
  }

  public List<String> texts(String name) {
    return fields.stream()
        .filter(field -> field.name().equals(name))
        .map(field -> field.content().toStringUtf8())
        .toList();
  }

  /** Empty if no file was chosen. */
  public Optional<Field> file(String name) {
    return fields.stream()
        .filter(field -> field.name().equals(name) && !field.fileName().isEmpty())
        .findFirst();
  }
}
