package org.isolume.services.fleet.inventory;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.FieldMask;
import com.google.protobuf.Message;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.Set;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** Versions and field masks, by which edits are kept from overwriting each other. */
final class Edits {
  private static final String IF_VERSION = "if_version";

  private Edits() {}

  /** Throws ABORTED if a request has an {@code if_version} that is not the present version. */
  static void requireVersion(String what, Message request, long present) {
    FieldDescriptor field = field(request, IF_VERSION);
    if (request.hasField(field)) {
      requireVersion(what, (Long) request.getField(field), present);
    }
  }

  static void requireVersion(String what, long expected, long present) {
    if (expected != present) {
      throw conflict("The " + what + " is at version " + present + ", not " + expected + ".");
    }
  }

  static StatusRuntimeException conflict(String why) {
    return Status.ABORTED
        .withDescription(why + " Nothing was saved. Load it again, and repeat the change.")
        .asRuntimeException();
  }

  /**
   * Copies the fields of a mask. Those that are output only are passed over, so that a reply can be
   * changed and sent back.
   */
  static void patch(Message.Builder target, Message values, FieldMask mask, Set<String> editable) {
    if (mask.getPathsCount() == 0) {
      throw new BadInputException("The update names no field.");
    }
    for (String path : mask.getPathsList()) {
      FieldDescriptor field = field(values, path);
      if (editable.contains(path)) {
        copy(field, values, target);
      }
    }
  }

  static void copy(FieldDescriptor field, Message from, Message.Builder to) {
    if (field.isRepeated() || from.hasField(field)) {
      to.setField(field, from.getField(field));
    } else {
      to.clearField(field);
    }
  }

  static FieldDescriptor field(Message message, String name) {
    FieldDescriptor field = message.getDescriptorForType().findFieldByName(name);
    if (field == null) {
      throw new BadInputException(
          "A "
              + message.getDescriptorForType().getName()
              + " has no field "
              + Text.quote(name)
              + ".");
    }
    return field;
  }
}
