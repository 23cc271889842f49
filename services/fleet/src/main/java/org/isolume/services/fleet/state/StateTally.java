package org.isolume.services.fleet.state;

import java.util.Map;
import java.util.TreeMap;
import org.isolume.v1.DisplayState.Status;
import org.isolume.v1.ListDisplaysResponse;
import org.isolume.v1.StateCounts;

/** Counts displays by state, in all and for each site. */
final class StateTally {
  private final StateCounts.Builder all = StateCounts.newBuilder();
  private final Map<String, StateCounts.Builder> bySite = new TreeMap<>();

  void add(String siteId, int status, boolean emulated, int count) {
    add(all, status, emulated, count);
    add(bySite.computeIfAbsent(siteId, id -> StateCounts.newBuilder()), status, emulated, count);
  }

  void writeTo(ListDisplaysResponse.Builder reply) {
    reply.setCounts(all);
    bySite.forEach((id, counts) -> reply.addSiteCountsBuilder().setSiteId(id).setCounts(counts));
  }

  private static void add(StateCounts.Builder counts, int status, boolean emulated, int count) {
    counts
        .setTotal(counts.getTotal() + count)
        .setEmulated(counts.getEmulated() + (emulated ? count : 0));
    switch (status) {
      case Status.COMPLIANT_VALUE -> counts.setCompliant(counts.getCompliant() + count);
      case Status.MARGINAL_VALUE -> counts.setMarginal(counts.getMarginal() + count);
      case Status.FAILED_VALUE -> counts.setFailed(counts.getFailed() + count);
      case Status.OVERDUE_VALUE -> counts.setOverdue(counts.getOverdue() + count);
      default -> counts.setUnknown(counts.getUnknown() + count);
    }
  }
}
