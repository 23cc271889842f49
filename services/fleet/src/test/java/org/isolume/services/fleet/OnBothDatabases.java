package org.isolume.services.fleet;

import java.nio.file.Path;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs a test class on H2 and on PostgreSQL, with one fleet for each. */
@ParameterizedClass
@EnumSource(TestDatabase.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class OnBothDatabases {
  @Parameter TestDatabase kind;
  TestFleet fleet;

  @BeforeParameterizedClassInvocation
  void start(TestDatabase chosen, @TempDir Path folder) {
    fleet = new TestFleet(chosen.create(folder));
  }

  @AfterParameterizedClassInvocation
  void stop() {
    fleet.close();
  }
}
