package org.isolume.services.fleet.evidence;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.Objects;
import java.util.function.Supplier;
import org.isolume.services.fleet.inventory.ComplianceClient;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FleetRun;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.Policy;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.UsePolicy;
import org.jspecify.annotations.Nullable;

/**
 * Has Compliance judge stored readings under any policy and in any light, and remembers the
 * answers.
 *
 * <p>An answer depends on nothing but its question, so none goes out of date. The result that was
 * stored with the readings is the answer to one question: their own policy and their own light.
 * Thread-safe; one serves a replica.
 */
public final class TestJudge {
  private static final int REMEMBERED = 20_000;

  /**
   * The light to judge in, as reflected luminance in cd/m².
   *
   * @param own what the readings were taken in, if today's reflection coefficient makes it another
   *     than they say; else null
   * @param present what to judge them in instead, with zero for none; null for their own
   */
  record Lighting(@Nullable Double own, @Nullable Double present) {
    static final Lighting AS_STORED = new Lighting(null, null);
  }

  private record Question(String resultHash, Policy policy, boolean csdf, Lighting light) {}

  private final ComplianceClient compliance;
  private final Cache<Question, JudgedTest> answers =
      CacheBuilder.newBuilder().maximumSize(REMEMBERED).build();

  public TestJudge(ComplianceClient compliance) {
    this.compliance = compliance;
  }

  /** Takes what reads the run's stored result, which is needed only for a new question. */
  JudgedTest judge(FleetRun run, Supplier<CheckResponse> result, UsePolicy policy, Lighting light) {
    Question question =
        new Question(
            run.getResultHash(),
            policy.getPolicy(),
            run.getTarget() == CalibrationTarget.CALIBRATION_TARGET_CSDF,
            light);
    JudgedTest answer = answers.getIfPresent(question);
    if (answer == null) {
      CheckResponse stored = result.get();
      boolean samePolicy =
          Facts.isCurrent(run, policy)
              || (!question.csdf() && stored.getPolicy().equals(policy.getPolicy()));
      answer =
          samePolicy && light.equals(Lighting.AS_STORED)
              ? JudgedTest.of(stored)
              : ask(question, stored.getMeasurements());
      answers.put(question, answer);
    }
    return answer;
  }

  private JudgedTest ask(Question question, MeasurementSet readings) {
    CheckRequest request =
        CheckRequest.newBuilder()
            .setPolicy(question.policy())
            .setTarget(
                question.csdf()
                    ? CalibrationTarget.CALIBRATION_TARGET_CSDF
                    : CalibrationTarget.CALIBRATION_TARGET_GSDF)
            .setInput(ReadingsInput.newBuilder().setMeasurements(lit(readings, question.light())))
            .build();
    try {
      return JudgedTest.of(compliance.check(request));
    } catch (StatusRuntimeException e) {
      if (e.getStatus().getCode() != Status.Code.INVALID_ARGUMENT) {
        throw e;
      }
      return JudgedTest.refused(String.valueOf(e.getStatus().getDescription()));
    }
  }

  private static MeasurementSet lit(MeasurementSet readings, Lighting light) {
    Double reflected = light.present() == null ? light.own() : light.present();
    if (reflected == null) {
      return readings;
    }
    MeasurementSet.Builder lit = readings.toBuilder().clearStatedLux().clearAmbient();
    if (reflected > 0) {
      lit.getAmbientBuilder().setReflectedLuminance(reflected);
    }
    // Telescopic readings hold the light that they were taken in.
    if (readings.getGeometry() == MeterGeometry.METER_GEOMETRY_TELESCOPIC) {
      double added =
          reflected
              - Objects.requireNonNullElse(
                  light.own(), readings.getAmbient().getReflectedLuminance());
      lit.getReadingsBuilderList()
          .forEach(reading -> reading.setLuminance(Math.max(0, reading.getLuminance() + added)));
    }
    return lit.build();
  }
}
