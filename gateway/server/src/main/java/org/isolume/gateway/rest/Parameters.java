package org.isolume.gateway.rest;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.FieldMask;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.Timestamp;
import com.google.protobuf.util.JsonFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** Sets a request's fields from the parameters of a path or a query. */
final class Parameters {
  private Parameters() {}

  /** The fields along a dotted name, in protobuf's spelling or in JSON's. */
  static List<FieldDescriptor> fields(Descriptor message, String name) {
    List<FieldDescriptor> path = new ArrayList<>();
    List<FieldDescriptor> choices = message.getFields();
    for (String step : name.split("\\.", -1)) {
      FieldDescriptor field =
          choices.stream()
              .filter(each -> each.getName().equals(step) || each.getJsonName().equals(step))
              .findFirst()
              .orElseThrow(
                  () -> new BadInputException("There is no parameter " + Text.quote(name) + "."));
      path.add(field);
      choices =
          isPlain(field) || field.isRepeated() ? List.of() : field.getMessageType().getFields();
    }
    return path;
  }

  /** Whether one word can give the field's value. */
  static boolean isPlain(FieldDescriptor field) {
    return field.getJavaType() != FieldDescriptor.JavaType.MESSAGE
        || isTime(field)
        || isMask(field);
  }

  static boolean isMask(FieldDescriptor field) {
    return field.getJavaType() == FieldDescriptor.JavaType.MESSAGE
        && field.getMessageType().equals(FieldMask.getDescriptor());
  }

  static boolean isTime(FieldDescriptor field) {
    return field.getJavaType() == FieldDescriptor.JavaType.MESSAGE
        && field.getMessageType().equals(Timestamp.getDescriptor());
  }

  static void set(Message.Builder request, String name, List<String> values) {
    List<FieldDescriptor> path = fields(request.getDescriptorForType(), name);
    FieldDescriptor last = path.get(path.size() - 1);
    if (values.size() > 1 && !last.isRepeated()) {
      throw new BadInputException("The parameter " + name + " is given more than once.");
    }
    JsonArray all = new JsonArray();
    values.forEach(value -> all.add(word(last, value)));
    JsonElement json = last.isRepeated() ? all : all.get(0);
    for (int i = path.size() - 1; i >= 0; i--) {
      JsonObject outer = new JsonObject();
      outer.add(path.get(i).getName(), json);
      json = outer;
    }
    Message.Builder one = request.getDefaultInstanceForType().toBuilder();
    try {
      JsonFormat.parser().merge(json.toString(), one);
    } catch (InvalidProtocolBufferException e) {
      throw new BadInputException(
          "The parameter %s takes %s, not %s."
              .formatted(name, expected(last), Text.quote(String.join(",", values))),
          e);
    }
    request.mergeFrom(one.build());
  }

  private static JsonPrimitive word(FieldDescriptor field, String value) {
    if (field.getJavaType() == FieldDescriptor.JavaType.ENUM) {
      String upper = value.toUpperCase(Locale.ROOT);
      return new JsonPrimitive(
          names(field).stream()
              .filter(upper::equals)
              .findFirst()
              .or(() -> names(field).stream().filter(n -> n.endsWith("_" + upper)).findFirst())
              .orElse("no " + value));
    }
    // A query turns the plus of a time zone into a space.
    return new JsonPrimitive(isTime(field) ? value.replace(' ', '+') : value);
  }

  static List<String> names(FieldDescriptor field) {
    return field.getEnumType().getValues().stream().map(EnumValueDescriptor::getName).toList();
  }

  private static String expected(FieldDescriptor field) {
    return switch (field.getJavaType()) {
      case ENUM -> "one of " + String.join(", ", names(field));
      case BOOLEAN -> "true or false";
      case INT, LONG -> "a whole number";
      case FLOAT, DOUBLE -> "a number";
      case STRING -> "text";
      case BYTE_STRING -> "Base64";
      case MESSAGE ->
          isTime(field)
              ? "a time such as 2026-03-01T08:00:00Z"
              : isMask(field) ? "names of fields" : "its own fields";
    };
  }
}
