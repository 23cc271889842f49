package org.isolume.services.fleet.store;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.List;
import org.isolume.rpc.Callers;

/** Holds queries to the sites of the current caller. A caller without sites has the whole fleet. */
public final class SiteRights {
  private static final String WORKSTATIONS =
      "select sw.id from workstation sw join room sr on sr.id = sw.room_id where sr.site_id = any(?)";

  private SiteRights() {}

  public static boolean isLimited() {
    return !sites().isEmpty();
  }

  /** What is in no site, whose site ID is empty, belongs to the whole fleet. */
  public static boolean allows(String siteId) {
    return !isLimited() || sites().contains(siteId);
  }

  public static void requireSite(String siteId) {
    if (!allows(siteId)) {
      throw refusal();
    }
  }

  public static StatusRuntimeException refusal() {
    return Status.PERMISSION_DENIED
        .withDescription(
            Callers.current().getName() + " may not do this: it is outside their sites.")
        .asRuntimeException();
  }

  /** Keeps the rows whose column holds the ID of one of the caller's sites. */
  public static Where limitSites(Where where, String column) {
    return where.andIf(isLimited(), column + " = any(?)", sites());
  }

  /** The same for a column of workstations' IDs. */
  public static Where limitWorkstations(Where where, String column) {
    return where.andIf(isLimited(), column + " in (" + WORKSTATIONS + ")", sites());
  }

  /** The same for a column of displays' IDs. */
  public static Where limitDisplays(Where where, String column) {
    return where.andIf(
        isLimited(),
        column
            + " in (select sd.id from display sd where sd.workstation_id in ("
            + WORKSTATIONS
            + "))",
        sites());
  }

  private static List<String> sites() {
    return Callers.current().getSiteIdsList();
  }
}
