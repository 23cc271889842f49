package org.isolume.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * Holds a module's public classes to a gzipped listing of the released ones. The listing has a
 * paragraph for each class: its name, then its {@link ClassSignatures}.
 */
public final class PublicClasses {
  private PublicClasses() {}

  /** Fails with each released signature that the module no longer has. */
  public static void assertKept(String module) throws IOException, ClassNotFoundException {
    Path record = Released.folder(module).resolve("public-classes.txt.gz");
    List<String> broken = new ArrayList<>();
    try (InputStream in = new GZIPInputStream(Files.newInputStream(record))) {
      for (String paragraph : new String(in.readAllBytes(), UTF_8).split("\n\n")) {
        List<String> lines = paragraph.lines().toList();
        try {
          broken.addAll(broken(Set.copyOf(lines.subList(1, lines.size())), load(lines.get(0))));
        } catch (ClassNotFoundException e) {
          broken.add(lines.get(0) + " is gone");
        }
      }
    }
    assertThat(broken).as("Breaks of the released classes of %s", module).isEmpty();
    if (Released.RECORDING) {
      write(Needs.checkout().resolve(module).resolve("target/classes"), record);
    }
  }

  /** Lists the public classes under a folder on the class path, but for internal packages. */
  static void write(Path classes, Path record) throws IOException, ClassNotFoundException {
    try (Stream<Path> files = Files.walk(classes);
        OutputStream out = new GZIPOutputStream(Files.newOutputStream(record))) {
      for (String file : files.map(each -> classes.relativize(each).toString()).sorted().toList()) {
        if (file.endsWith(".class") && !file.endsWith("-info.class") && !isInternal(file)) {
          String name = file.replaceFirst("\\.class$", "").replace(File.separatorChar, '.');
          Set<String> lines = promises(load(name));
          if (!lines.isEmpty()) {
            out.write((name + "\n" + String.join("\n", lines) + "\n\n").getBytes(UTF_8));
          }
        }
      }
    }
  }

  private static boolean isInternal(String file) {
    return file.contains(File.separator + "internal" + File.separator);
  }

  /** What a library's class passes down is promised by naming it as a supertype. */
  static Set<String> promises(Class<?> type) {
    return ClassSignatures.of(type, owner -> owner.getName().startsWith("org.isolume."));
  }

  static List<String> broken(Set<String> released, Class<?> type) {
    Set<String> today = ClassSignatures.of(type, owner -> true);
    // A new field adds to these interfaces, which only generated code implements.
    boolean generated = type.getName().matches("org\\.isolume\\.v1\\..*OrBuilder");
    Stream<String> lost =
        released.stream()
            .filter(line -> !line.startsWith(ClassSignatures.ABSTRACT) && !today.contains(line))
            .map(line -> " has lost: " + line);
    Stream<String> demanded =
        today.stream()
            .filter(line -> !generated && released.contains("can be extended"))
            .filter(line -> line.startsWith(ClassSignatures.ABSTRACT) && !released.contains(line))
            .map(line -> " makes subclasses implement: " + line);
    return Stream.concat(lost, demanded).map(line -> type.getName() + line).sorted().toList();
  }

  private static Class<?> load(String name) throws ClassNotFoundException {
    return Class.forName(name, false, PublicClasses.class.getClassLoader());
  }
}
