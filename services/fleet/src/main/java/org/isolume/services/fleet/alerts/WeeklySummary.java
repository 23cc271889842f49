package org.isolume.services.fleet.alerts;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.core.internal.PublicAddress;
import org.isolume.services.fleet.inventory.Places;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.services.fleet.store.Where;
import org.isolume.v1.Alert;
import org.isolume.v1.AlertRoute;
import org.isolume.v1.DisplayState.Status;

/** The mail that tells a route each week how its displays stand, and what is still open. */
final class WeeklySummary {
  private static final LocalTime TIME = LocalTime.of(7, 0);
  private static final long WEEK = 7 * Times.DAY;

  private WeeklySummary() {}

  /** The next Monday morning, in the time zone of the route's site. */
  static long nextAt(Sql sql, AlertRoute route) {
    ZoneId zone =
        route.getSiteId().isEmpty()
            ? ZoneOffset.UTC
            : Places.zone(Places.site(sql, route.getSiteId()));
    ZonedDateTime now = Instant.ofEpochMilli(sql.now()).atZone(zone);
    ZonedDateTime monday = now.with(TemporalAdjusters.nextOrSame(DayOfWeek.MONDAY)).with(TIME);
    return (monday.isAfter(now) ? monday : monday.plusWeeks(1)).toInstant().toEpochMilli();
  }

  static MailText of(Sql sql, AlertRoute route, PublicAddress site) {
    long now = sql.now();
    String siteId = route.getSiteId();
    String fit =
        "o.stale_at > ? and o.status in ("
            + Status.COMPLIANT_VALUE
            + ", "
            + Status.MARGINAL_VALUE
            + ")";
    long all = displays(sql, inUse(siteId));
    long fitNow = displays(sql, inUse(siteId).and(fit, now));
    String headline = Text.format("%,d of %,d displays are fit to read on", fitNow, all);
    String counts =
        Text.format(
                "%s.\nFit, with a test due in the next 7 days: %,d\n",
                headline,
                displays(sql, inUse(siteId).and(fit, now).and("o.due_at <= ?", now + WEEK)))
            + Text.format(
                "Alerts in the last 7 days: %,d opened, %,d closed\n",
                alerts(sql, inUse(siteId).and("a.opened_at > ?", now - WEEK)).size(),
                alerts(sql, inUse(siteId).and("a.closed_at > ?", now - WEEK)).size());
    List<Alert> open = alerts(sql, inUse(siteId).and("a.closed_at is null"));
    return new MailText(
        "summary-" + nextAt(sql, route),
        "The week"
            + (siteId.isEmpty() ? "" : " at " + Places.site(sql, siteId).getName())
            + ": "
            + headline,
        counts
            + MailText.link(site, "/")
            + (open.isEmpty()
                ? "\nNo alert about a display is open.\n"
                : "\nStill open:\n\n" + MailText.list(open, site)));
  }

  private static Where inUse(String siteId) {
    return new Where().and("not o.retired").equalIfGiven("o.site_id", siteId);
  }

  private static long displays(Sql sql, Where where) {
    return sql.number("select count(*) from overview o" + where.clause(), where.values());
  }

  private static List<Alert> alerts(Sql sql, Where where) {
    return sql.list(
        Sql.body(Alert.parser()),
        "select a.body from alert a join overview o on o.display_id = a.display_id"
            + where.clause(),
        where.values());
  }
}
