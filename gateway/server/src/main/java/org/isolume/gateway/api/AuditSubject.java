package org.isolume.gateway.api;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** Gathers the names and IDs that a call's messages hold, and nothing else from them. */
final class AuditSubject {
  private static final Pattern NAMING = Pattern.compile("name|id|.*_id");
  private static final int MAX_NAMES = 6;

  private final Set<String> names = new LinkedHashSet<>();

  synchronized void note(Message message) {
    noteOwn(message, "");
    message
        .getAllFields()
        .forEach(
            (field, value) -> {
              if (value instanceof Message inner) {
                noteOwn(inner, field.getName() + ".");
              }
            });
  }

  private void noteOwn(Message message, String prefix) {
    for (FieldDescriptor field : message.getDescriptorForType().getFields()) {
      if (names.size() < MAX_NAMES
          && NAMING.matcher(field.getName()).matches()
          && !field.isRepeated()
          && message.hasField(field)) {
        names.add(prefix + field.getName() + "=" + message.getField(field));
      }
    }
  }

  @Override
  public synchronized String toString() {
    return String.join(" ", names);
  }
}
