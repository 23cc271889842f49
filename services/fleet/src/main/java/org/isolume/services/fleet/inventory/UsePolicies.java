package org.isolume.services.fleet.inventory;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.rpc.Callers;
import org.isolume.services.common.Uses;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Staleness;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.ChangeLimit;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.Metric;
import org.isolume.v1.Policy;
import org.isolume.v1.UsePolicy;

/** The versions of each use's policy. They are kept nowhere but on the fleet's chain. */
public final class UsePolicies {
  public static final String DEFAULT_USE = "diagnostic";

  /** ICC White Paper 44, section 9. */
  private static final int TEST_INTERVAL_DAYS = 50;

  /** A weekend. */
  private static final int SILENCE_HOURS = 72;

  private static final double MARGINAL_PERCENT = 5;
  private static final int METER_GRACE_DAYS = 365;
  private static final int MAX_DAYS = 3660;
  private static final Set<Metric> COMPARED =
      Set.of(
          Metric.MAX_LUMINANCE,
          Metric.MIN_LUMINANCE,
          Metric.LUMINANCE_RATIO,
          Metric.ILLUMINANCE,
          Metric.WHITE_POINT);

  private UsePolicies() {}

  /** The version in force at a moment. The first also covers the time before it. */
  public static UsePolicy at(Sql sql, String use, long moment) {
    List<UsePolicy> versions = versions(sql, use);
    if (versions.isEmpty()) {
      throw new BadInputException(
          "There is no use "
              + Text.quote(use)
              + ". There are: "
              + newest(sql).stream().map(UsePolicy::getUse).collect(Collectors.joining(", "))
              + ".");
    }
    return versions.stream()
        .filter(version -> Times.millis(version.getEffectiveAt()) <= moment)
        .findFirst()
        .orElse(versions.get(versions.size() - 1));
  }

  /** The fleet's use that a sheet's words state: by its name, or else by the usual words for it. */
  public static Optional<String> statedIn(Sql sql, String words) {
    String name = words.strip().toLowerCase(Locale.ROOT).replace(' ', '-');
    return Stream.concat(Stream.of(name), Uses.statedIn(words).map(Uses::id).stream())
        .filter(use -> !use.isEmpty() && !versions(sql, use).isEmpty())
        .findFirst();
  }

  /** Whether a use still has the built-in policy that it starts with, in any version. */
  public static boolean hasFirstPolicy(UsePolicy use) {
    return Stream.of(Uses.values())
        .anyMatch(
            first ->
                first.id().equals(use.getUse())
                    && first.policyId().equals(use.getPolicy().getId()));
  }

  /** Lists the versions of a use's policy, newest first. */
  static List<UsePolicy> versions(Sql sql, String use) {
    return HistoryChain.bySubject(sql, use, Kind.POLICY).stream()
        .map(HistoryRecord::getPolicy)
        .map(
            stored ->
                stored.hasMeterGraceDays()
                    ? stored
                    : stored.toBuilder().setMeterGraceDays(METER_GRACE_DAYS).build())
        .sorted(Comparator.comparingInt(UsePolicy::getVersion).reversed())
        .toList();
  }

  static List<UsePolicy> newest(Sql sql) {
    return HistoryChain.subjectsOfFleet(sql, Kind.POLICY).stream()
        .sorted()
        .map(use -> versions(sql, use).get(0))
        .toList();
  }

  /** Adds a version, unless nothing but its date would change. */
  static UsePolicy add(Sql sql, UsePolicy given) {
    if (!given.getUse().matches("[a-z0-9][a-z0-9-]{0,63}")) {
      throw new BadInputException(
          Text.quote(given.getUse()) + " is not a use: lower-case letters, digits and hyphens.");
    }
    HistoryChain.lock(sql, "");
    List<UsePolicy> earlier = versions(sql, given.getUse());
    UsePolicy previous = earlier.isEmpty() ? UsePolicy.getDefaultInstance() : earlier.get(0);
    Edits.requireVersion("policy", given, previous.getVersion());
    // A client that does not know these fields must not switch them off.
    UsePolicy.Builder whole = given.toBuilder();
    Stream.of(
            "meter_grace_days",
            "uniformity_interval_days",
            "room_light_interval_days",
            "change_limits")
        .map(name -> Edits.field(given, name))
        .filter(field -> !given.hasField(field))
        .forEach(field -> Edits.copy(field, previous, whole));
    UsePolicy.Builder next = withDefaults(whole.build());
    if (!earlier.isEmpty() && next.build().equals(withDefaults(earlier.get(0)).build())) {
      return earlier.get(0);
    }
    Policy policy = given.getPolicy();
    if (earlier.stream()
        .map(UsePolicy::getPolicy)
        .anyMatch(
            old ->
                old.getId().equals(policy.getId())
                    && old.getVersion() == policy.getVersion()
                    && !old.equals(policy))) {
      throw new BadInputException(
          "Version "
              + policy.getVersion()
              + " of "
              + policy.getId()
              + " was different when it was last used. Raise its version.");
    }
    long effective =
        Times.pastOrNow(
            "The policy's start", given.hasEffectiveAt(), given.getEffectiveAt(), sql.now());
    if (!earlier.isEmpty() && effective < Times.millis(earlier.get(0).getEffectiveAt())) {
      throw new BadInputException(
          "A version cannot start before the previous one, at "
              + Times.minute(Times.millis(earlier.get(0).getEffectiveAt()))
              + ".");
    }
    next.setVersion(earlier.size() + 1)
        .setEffectiveAt(Times.stamp(effective))
        .setSetBy(Callers.current().getName());
    sql.texts(
            "select distinct workstation_id from display where use_name = ? and last_seen_at is not null order by 1",
            given.getUse())
        .forEach(workstation -> Workstations.incrementGeneration(sql, workstation));
    HistoryChain.append(sql, HistoryChain.aboutFleet(sql, Kind.POLICY).setPolicy(next));
    Staleness.ofUse(sql, given.getUse());
    return next.build();
  }

  /** Gives a use its first version, which has no start, unless it has one. */
  static void begin(Sql sql, String use, Policy policy) {
    HistoryChain.lock(sql, "");
    if (versions(sql, use).isEmpty()) {
      UsePolicy.Builder first =
          withDefaults(UsePolicy.newBuilder().setUse(use).setPolicy(policy).build());
      HistoryChain.append(
          sql,
          HistoryChain.aboutFleet(sql, Kind.POLICY)
              .setPolicy(first.setVersion(1).setSetBy(Callers.SYSTEM.getName())));
    }
  }

  private static UsePolicy.Builder withDefaults(UsePolicy given) {
    UsePolicy.Builder full =
        UsePolicy.newBuilder()
            .setUse(given.getUse())
            .setPolicy(given.getPolicy())
            .setTestIntervalDays(
                given.hasTestIntervalDays() ? given.getTestIntervalDays() : TEST_INTERVAL_DAYS)
            .setVisualIntervalDays(given.getVisualIntervalDays())
            .setSilenceHours(given.hasSilenceHours() ? given.getSilenceHours() : SILENCE_HOURS)
            .setMarginalPercent(
                given.hasMarginalPercent() ? given.getMarginalPercent() : MARGINAL_PERCENT)
            .setMeterGraceDays(
                given.hasMeterGraceDays() ? given.getMeterGraceDays() : METER_GRACE_DAYS)
            .setUniformityIntervalDays(given.getUniformityIntervalDays())
            .setRoomLightIntervalDays(given.getRoomLightIntervalDays())
            .setChangeLimits(given.getChangeLimits());
    RequestFields.range("A meter's days of grace", full.getMeterGraceDays(), 0, MAX_DAYS);
    RequestFields.range(
        "The days between uniformity tests", full.getUniformityIntervalDays(), 0, MAX_DAYS);
    RequestFields.range(
        "The days between readings of the room's light",
        full.getRoomLightIntervalDays(),
        0,
        MAX_DAYS);
    Set<Metric> limited = new HashSet<>();
    for (ChangeLimit limit : given.getChangeLimits().getLimitsList()) {
      if (!COMPARED.contains(limit.getMetric()) || !limited.add(limit.getMetric())) {
        throw new BadInputException(
            "A change can be limited once each for white, black, luminance ratio, room light and white point, not for "
                + limit.getMetric()
                + ".");
      }
      boolean distance = limit.getMetric() == Metric.WHITE_POINT;
      RequestFields.range(
          "The limit on the change of " + limit.getMetric(),
          limit.getMaxChange(),
          distance ? 0.0001 : 0.1,
          distance ? 0.1 : 1000);
    }
    RequestFields.range("The days between tests", full.getTestIntervalDays(), 1, MAX_DAYS);
    RequestFields.range("The days between visual tests", full.getVisualIntervalDays(), 0, MAX_DAYS);
    RequestFields.range("The hours of silence", full.getSilenceHours(), 1, 2400);
    RequestFields.range("The marginal share in percent", full.getMarginalPercent(), 0, 50);
    return full;
  }
}
