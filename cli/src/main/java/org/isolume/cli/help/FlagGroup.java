package org.isolume.cli.help;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Gives the heading under which the help lists a flag, or all the flags of a class. */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.FIELD, ElementType.METHOD})
public @interface FlagGroup {
  /** The heading of a flag that has no group. It comes first. */
  String USUAL = "Flags";

  /** This heading comes after the subjects of a command. */
  String SERVER = "Where the work is done";

  /** This heading comes last. */
  String EMULATOR = "Trying it with no hardware";

  String value();
}
