package org.isolume.rpc;

import org.isolume.testing.PublicClasses;
import org.junit.jupiter.api.Test;

/** A program written against a release's {@code isolume-proto} still compiles and links. */
class ReleasedProtoClassesTest {
  @Test
  void everyReleasedSignatureIsStillThere() throws Exception {
    PublicClasses.assertKept("proto");
  }
}
