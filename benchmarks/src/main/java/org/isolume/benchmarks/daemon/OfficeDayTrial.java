package org.isolume.benchmarks.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.testing.Eventually;
import org.isolume.testing.OfficeDay;
import org.isolume.v1.CalibrateTask;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.Policy;
import org.isolume.v1.UsePolicy;
import org.jspecify.annotations.Nullable;

/**
 * An office day with a table that follows the room. The day's clock moves on by half a minute
 * whenever the daemon reads its CL-200A, and the daemon's hold of 5 minutes is scaled to match.
 */
final class OfficeDayTrial {
  private static final int STEPS_A_READING = 3;
  private static final double CALIBRATED_IN_LUX = 100;
  private static final double LIMIT_PERCENT = 10;

  /** It has no limit on the ambient ratio, which no table could meet here with this black. */
  private static final String POLICY = "din6868-157-fluoroscopy-ct-rk3";

  /**
   * Shares of the day, in per cent, for which the true contrast error is within 10%.
   *
   * @param fixed with the calibration's own table
   * @param bestFixed with an exact table for the one illuminance that suits this day best
   * @param namedRightly the changes for which central QA's state at that moment names that table
   */
  record Result(double following, double fixed, double bestFixed, int changes, int namedRightly) {
    boolean meetsTargets() {
      return following >= 99 && changes <= 12 && namedRightly == changes;
    }
  }

  private record Change(Instant seenAt, String tableId) {}

  private final double[] lux;
  private final double[][] shown;
  private final CountDownLatch evening = new CountDownLatch(1);
  private final List<Change> changes = new ArrayList<>();
  private volatile @Nullable XWorkstation running;
  private int step;

  OfficeDayTrial(long seed) {
    lux = OfficeDay.lux(seed);
    shown = new double[lux.length][];
  }

  Result run(Site site, Path folder) throws IOException, InterruptedException {
    try (XWorkstation desk =
        new XWorkstation(
            site,
            folder,
            "office",
            this::read,
            "follow-room=true",
            "room-light-seconds=0.06",
            "follow-room-minutes=0.01")) {
      InventoryGrpc.newBlockingStub(site.channel())
          .setUsePolicy(
              UsePolicy.newBuilder()
                  .setUse(desk.state(null).getDisplay().getUse())
                  .setPolicy(Policy.newBuilder().setId(POLICY))
                  .build());
      Eventually.holds(
          () -> assertThat(desk.display().getKnown().getPolicy().getId()).isEqualTo(POLICY));
      desk.calibrate(CalibrateTask.newBuilder());
      double[] fixed = desk.grays();
      running = desk;
      evening.await();
      Site.awaitDelivery(desk.daemon());
      return new Result(
          share(i -> shown[i]),
          share(i -> fixed),
          IntStream.rangeClosed(50, 180)
              .mapToObj(OfficeDayTrial::exactFor)
              .mapToDouble(exact -> share(i -> exact))
              .max()
              .orElseThrow(),
          changes.size(),
          (int)
              changes.stream()
                  .filter(
                      it ->
                          desk.state(it.seenAt())
                              .getLut()
                              .getDerived()
                              .getId()
                              .equals(it.tableId()))
                  .count());
    }
  }

  /** The table that is loaded now has been since the last reading. */
  private double read() {
    XWorkstation desk = running;
    if (desk == null) {
      return step == 0 ? CALIBRATED_IN_LUX : lux[step - 1];
    }
    double[] grays = desk.grays();
    if (step > 0 && !Arrays.equals(grays, shown[step - 1])) {
      changes.add(new Change(Instant.now(), desk.display().getLut().getDerived().getId()));
    }
    for (int i = 0; i < STEPS_A_READING && step < lux.length; i++) {
      shown[step++] = grays;
    }
    if (step == lux.length) {
      running = null;
      evening.countDown();
    }
    return lux[step - 1];
  }

  private double share(IntFunction<double[]> grays) {
    return 100.0
        * IntStream.range(0, lux.length)
            .filter(i -> XWorkstation.contrastError(grays.apply(i), lux[i]) <= LIMIT_PERCENT)
            .count()
        / lux.length;
  }

  private static double[] exactFor(int illuminance) {
    double reflected = XWorkstation.REFLECTION * illuminance;
    GsdfRange range = GsdfRange.between(0.6 + reflected, 600 + reflected);
    return IntStream.range(0, 18)
        .mapToDouble(i -> range.luminanceAt(i / 17.0) - reflected)
        .toArray();
  }
}
