package org.isolume.testing;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a program in another package can rely on in a class, as lines of text.
 *
 * <p>Each line grants one thing, so a compatible change (a new member, wider access, a dropped
 * {@code final}) only adds lines. The exception is a line that starts with {@link #ABSTRACT}: it
 * asks something of a subclass, so a new one is a break.
 */
final class ClassSignatures {
  static final String ABSTRACT = "abstract ";

  private final SortedSet<String> lines = new TreeSet<>();
  private final boolean extendable;

  private ClassSignatures(Class<?> type) {
    extendable =
        !Modifier.isFinal(type.getModifiers())
            && !type.isSealed()
            && (type.isInterface()
                || Arrays.stream(type.getDeclaredConstructors())
                    .anyMatch(ClassSignatures::visible));
  }

  /**
   * @param inheritedFrom the supertypes whose members are listed too
   */
  static SortedSet<String> of(Class<?> type, Predicate<Class<?>> inheritedFrom) {
    ClassSignatures signatures = new ClassSignatures(type);
    if (visible(type)) {
      signatures.addType(type);
      signatures.addMembers(type, inheritedFrom);
    }
    return signatures.lines;
  }

  private void addType(Class<?> type) {
    String kind =
        type.isInterface()
            ? "interface"
            : type.isEnum() ? "enum" : type.isRecord() ? "record" : "class";
    add(type.getModifiers(), kind + variables(type.getTypeParameters()));
    if (extendable) {
      lines.add("can be extended");
    }
    for (Class<?> each : hierarchy(type)) {
      if (each != type && visible(each)) {
        lines.add("is a " + each.getName());
      }
      Stream.concat(
              Stream.ofNullable(each.getGenericSuperclass()),
              Arrays.stream(each.getGenericInterfaces()))
          .filter(parent -> each == type && !(parent instanceof Class))
          .forEach(parent -> lines.add("is a " + parent.getTypeName()));
    }
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      if (visible(constructor)) {
        add(constructor.getModifiers(), describe(constructor, "constructor"));
        if (!Modifier.isAbstract(type.getModifiers())) {
          lines.add("can be instantiated");
        }
      }
    }
  }

  private void addMembers(Class<?> type, Predicate<Class<?>> inheritedFrom) {
    Set<String> overridden = new HashSet<>();
    for (Class<?> owner : hierarchy(type)) {
      boolean listed = owner == type || inheritedFrom.test(owner);
      for (Field field : owner.getDeclaredFields()) {
        if (listed && visible(field)) {
          String text = field.getGenericType().getTypeName() + " " + field.getName();
          add(field.getModifiers(), text);
          if (!Modifier.isFinal(field.getModifiers())) {
            lines.add("can assign " + text);
          }
        }
      }
      for (Method method : owner.getDeclaredMethods()) {
        int modifiers = method.getModifiers();
        boolean inherited = owner == type || !(owner.isInterface() && Modifier.isStatic(modifiers));
        String call = method.getName() + list(method.getParameterTypes());
        if (!inherited || !visible(method) || !overridden.add(call)) {
          continue;
        }
        if (extendable && Modifier.isAbstract(modifiers)) {
          lines.add(ABSTRACT + call);
        }
        if (listed) {
          add(
              modifiers,
              describe(
                  method, method.getGenericReturnType().getTypeName() + " " + method.getName()));
          if (extendable && !Modifier.isFinal(modifiers) && !Modifier.isStatic(modifiers)) {
            lines.add("can override " + call);
          }
        }
      }
    }
  }

  private void add(int modifiers, String text) {
    String line = (Modifier.isStatic(modifiers) ? "static " : "") + text;
    if (Modifier.isPublic(modifiers)) {
      lines.add("public " + line);
    }
    if (extendable) {
      lines.add("subclasses see " + line);
    }
  }

  private static String describe(Executable code, String name) {
    Type[] checked =
        Arrays.stream(code.getExceptionTypes())
            .filter(type -> !RuntimeException.class.isAssignableFrom(type))
            .sorted((one, other) -> one.getName().compareTo(other.getName()))
            .toArray(Type[]::new);
    return name
        + variables(code.getTypeParameters())
        + list(code.getGenericParameterTypes())
        + (code.isVarArgs() ? " varargs" : "")
        + (checked.length > 0 ? " throws " + list(checked) : "");
  }

  private static String variables(TypeVariable<?>[] variables) {
    return Arrays.stream(variables)
        .map(variable -> "<" + variable.getName() + " extends " + list(variable.getBounds()) + ">")
        .collect(Collectors.joining());
  }

  private static String list(Type[] types) {
    return Arrays.stream(types).map(Type::getTypeName).collect(Collectors.joining(", ", "(", ")"));
  }

  /** The class, its superclasses and then its interfaces, nearest first. */
  private static Set<Class<?>> hierarchy(Class<?> type) {
    List<Class<?>> all = new ArrayList<>();
    for (Class<?> each = type; each != null; each = each.getSuperclass()) {
      all.add(each);
    }
    for (int i = 0; i < all.size(); i++) {
      all.addAll(List.of(all.get(i).getInterfaces()));
    }
    return new LinkedHashSet<>(all);
  }

  private static boolean visible(Class<?> type) {
    Class<?> outer = type.getEnclosingClass();
    return visible(type.getModifiers()) && (outer == null || visible(outer));
  }

  private static boolean visible(Member member) {
    return visible(member.getModifiers()) && !member.isSynthetic();
  }

  private static boolean visible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }
}
