package org.isolume.gateway.rest;

import com.google.common.collect.ImmutableMap;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Describes protobuf's JSON mapping of messages, each once. */
final class JsonSchemas {
  private final Map<String, Object> named = new TreeMap<>();
  private final ContractComments comments;

  JsonSchemas(ContractComments comments) {
    this.comments = comments;
  }

  /** A copy of a part of the document, with those of the texts that are not empty. */
  static Map<String, Object> described(Map<String, ?> part, String... texts) {
    Map<String, Object> copy = new LinkedHashMap<>(part);
    String description =
        Arrays.stream(texts).filter(text -> !text.isEmpty()).collect(Collectors.joining("\n\n"));
    if (!description.isEmpty()) {
      copy.put("description", description);
    }
    return copy;
  }

  Map<String, Object> all() {
    return named;
  }

  Map<String, ?> of(Descriptor message) {
    String name = message.getFullName().replaceFirst("^isolume\\.v1\\.", "");
    if (!named.containsKey(name)) {
      Map<String, Object> properties = new LinkedHashMap<>();
      named.put(
          name,
          described(
              ImmutableMap.of("type", "object", "properties", properties), comments.of(message)));
      message.getFields().forEach(field -> properties.put(field.getJsonName(), property(field)));
    }
    return Map.of("$ref", "#/components/schemas/" + name);
  }

  Map<String, ?> of(FieldDescriptor field) {
    if (field.isMapField()) {
      FieldDescriptor value = field.getMessageType().findFieldByName("value");
      return ImmutableMap.of("type", "object", "additionalProperties", single(value));
    }
    return field.isRepeated()
        ? ImmutableMap.of("type", "array", "items", single(field))
        : single(field);
  }

  /** The field's comment and, for an enum, what its values mean. */
  String description(FieldDescriptor field) {
    if (field.getJavaType() != FieldDescriptor.JavaType.ENUM) {
      return comments.of(field);
    }
    String values =
        field.getEnumType().getValues().stream()
            .filter(value -> !comments.of(value).isEmpty())
            .map(value -> "- `" + value.getName() + "`: " + comments.of(value).replace('\n', ' '))
            .collect(Collectors.joining("\n"));
    return Stream.of(comments.of(field), comments.of(field.getEnumType()), values)
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining("\n\n"));
  }

  /** OpenAPI 3.0 ignores whatever stands beside a reference. */
  private Map<String, ?> property(FieldDescriptor field) {
    Map<String, ?> schema = of(field);
    String description = description(field);
    return schema.containsKey("$ref") && !description.isEmpty()
        ? described(Map.of("allOf", List.of(schema)), description)
        : described(schema, description);
  }

  private Map<String, ?> single(FieldDescriptor field) {
    return switch (field.getJavaType()) {
      case INT -> typed("integer", "int32");
      case LONG -> typed("string", "int64");
      case FLOAT -> typed("number", "float");
      case DOUBLE -> typed("number", "double");
      case BOOLEAN -> Map.of("type", "boolean");
      case STRING -> Map.of("type", "string");
      case BYTE_STRING -> typed("string", "byte");
      case ENUM -> ImmutableMap.of("type", "string", "enum", Parameters.names(field));
      case MESSAGE ->
          switch (field.getMessageType().getFullName()) {
            case "google.protobuf.Timestamp" -> typed("string", "date-time");
            case "google.protobuf.Duration", "google.protobuf.FieldMask" ->
                Map.of("type", "string");
            default -> of(field.getMessageType());
          };
    };
  }

  private static Map<String, ?> typed(String type, String format) {
    return ImmutableMap.of("type", type, "format", format);
  }
}
