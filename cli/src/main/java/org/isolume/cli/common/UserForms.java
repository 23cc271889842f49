package org.isolume.cli.common;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.daemon.store.UserHome;
import org.isolume.v1.SheetForm;

/**
 * This user's saved forms: one JSON file for each, in ISOLUME_FORMS or else in ~/.isolume/forms.
 */
public final class UserForms {
  private UserForms() {}

  public static Path folder() {
    String chosen = System.getenv("ISOLUME_FORMS");
    return chosen == null ? UserHome.resolve(".isolume", "forms") : Path.of(chosen);
  }

  static List<SheetForm> all() {
    if (!Files.isDirectory(folder())) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder())) {
      return files
          .filter(file -> file.toString().endsWith(".json"))
          .sorted()
          .map(UserForms::read)
          .toList();
    } catch (IOException e) {
      throw new BadInputException("Cannot read the form folder " + folder() + ".", e);
    }
  }

  /** The form in a file, or the saved one of that name. */
  static SheetForm named(String name) {
    Path saved = folder().resolve(name + ".json");
    return read(!name.endsWith(".json") && Files.exists(saved) ? saved : Path.of(name));
  }

  /** A form without a name takes that of its file. */
  private static SheetForm read(Path file) {
    SheetForm.Builder form = SheetForm.newBuilder();
    JsonFile.read(file, "a form", form);
    return (form.getName().isEmpty()
            ? form.setName(UserFiles.nameOf(file).replaceFirst("\\.json$", ""))
            : form)
        .build();
  }
}
