package org.isolume.core;

import org.isolume.testing.PublicClasses;
import org.junit.jupiter.api.Test;

/** A program written against a release's {@code isolume-core} still compiles and links. */
class ReleasedCoreClassesTest {
  @Test
  void everyReleasedSignatureIsStillThere() throws Exception {
    PublicClasses.assertKept("core");
  }
}
