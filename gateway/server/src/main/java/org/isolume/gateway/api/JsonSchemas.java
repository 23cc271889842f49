package org.isolume.gateway.api;

import com.google.common.collect.ImmutableMap;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/** Describes protobuf's JSON mapping of messages, each once. */
final class JsonSchemas {
  private final Map<String, Object> named = new TreeMap<>();

  Map<String, Object> all() {
    return named;
  }

  Map<String, ?> of(Descriptor message) {
    String name = message.getFullName().replaceFirst("^isolume\\.v1\\.", "");
    if (!named.containsKey(name)) {
      Map<String, Object> properties = new LinkedHashMap<>();
      named.put(name, ImmutableMap.of("type", "object", "properties", properties));
      message.getFields().forEach(field -> properties.put(field.getJsonName(), of(field)));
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
