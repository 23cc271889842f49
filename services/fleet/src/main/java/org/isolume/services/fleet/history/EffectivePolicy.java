package org.isolume.services.fleet.history;

import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.inventory.UsePolicies;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.FleetCalibration;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.UsePolicy;

/** The use policy and calibration target that applied to a display at a given time. */
public record EffectivePolicy(UsePolicy policy, CalibrationTarget target) {
  public static EffectivePolicy at(Sql sql, FleetDisplay display, long moment) {
    String use =
        HistoryChain.newest(sql, display.getId(), Kind.DISPLAY, moment)
            .or(() -> HistoryChain.first(sql, display.getId()))
            .map(HistoryRecord::getDisplay)
            .orElse(display)
            .getUse();
    return new EffectivePolicy(
        UsePolicies.at(sql, use, moment),
        Calibrations.inUse(sql, display.getId(), moment)
            .orElse(FleetCalibration.getDefaultInstance())
            .getSettings()
            .getTarget());
  }
}
