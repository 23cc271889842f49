package org.isolume.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The guard is tried on two compiled versions of one class. */
class PublicClassesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          class A { public void f() {} } | class A {} | public void f()
          class A { public void f() {} } | class A { void f() {} } | public void f()
          class A { protected void f() {} } | class A {} | subclasses see void f()
          class A { public void f() {} } | class A { public static void f() {} } | public void f()
          class A { public void f() {} } | class A { public final void f() {} } | can override f()
          class A { public void f() {} } | class A { public void f() throws Exception {} } | void f()
          class A { public void f(int... x) {} } | class A { public void f(int[] x) {} } | varargs
          interface A { int f(); } | interface A { long f(); } | public int f()
          interface A { Comparable<Long> f(); } | interface A { Comparable<Byte> f(); } | Long
          interface A {} | interface A { void f(); } | implement: abstract f()
          interface A {} | interface A extends Runnable {} | implement: abstract run()
          class A implements Cloneable {} | class A {} | is a java.lang.Cloneable
          class A {} | final class A {} | can be extended
          class A {} | abstract class A {} | can be instantiated
          class A { public int x; } | class A { public final int x = 1; } | can assign int x
          enum A { X, Y } | enum A { X } | public static A Y
          record A(int x) {} | record A(int x, int y) {} | constructor(int)
          """)
  void aBreakIsNamed(String released, String today, String named) throws Exception {
    assertThat(broken(released, today)).anyMatch(line -> line.contains(named));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          class A {} | class A { public void f() {} }
          final class A {} | class A {}
          class A { protected void f() {} } | class A { public void f() {} }
          class A { public void f() {} } | class A extends B {} class B { public void f() {} }
          class A { public int hashCode() { return 1; } } | class A {}
          interface A { void f(); } | interface A { default void f() {} default void g() {} }
          enum A { X } | enum A { X, Y }
          record A(int x) {} | record A(int x, int y) { public A(int x) { this(x, 0); } }
          """)
  void anAdditionIsNoBreak(String released, String today) throws Exception {
    assertThat(broken(released, today)).isEmpty();
  }

  private List<String> broken(String released, String today) throws Exception {
    try (URLClassLoader before = compile(released);
        URLClassLoader after = compile(today)) {
      return PublicClasses.broken(
          PublicClasses.promises(before.loadClass("A")), after.loadClass("A"));
    }
  }

  private URLClassLoader compile(String source) throws IOException {
    Path classes = Files.createTempDirectory(folder, "classes");
    Path file = Files.writeString(classes.resolve("A.java"), "public " + source);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", classes.toString(), file.toString()))
        .isZero();
    return new URLClassLoader(new URL[] {classes.toUri().toURL()});
  }
}
