package org.isolume.cli;

import com.google.common.reflect.ClassPath;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** Finds commands and services in class folders. */
final class Discovery {
  private Discovery() {}

  static List<Class<?>> classes(String packageName, String suffix) {
    String path = packageName.replace('.', '/') + "/";
    List<Class<?>> found = new ArrayList<>();
    try {
      for (URL url :
          Collections.list(
              Objects.requireNonNull(Discovery.class.getClassLoader()).getResources(path))) {
        String root = url.toString().replace(path, "").replaceAll("^jar:|!/$", "");
        for (ClassPath.ClassInfo info :
            ClassPath.from(new URLClassLoader(new URL[] {new URL(root)}, null))
                .getTopLevelClassesRecursive(packageName)) {
          if (info.getName().endsWith(suffix)) {
            found.add(Class.forName(info.getName()));
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
    return found;
  }
}
