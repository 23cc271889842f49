package org.isolume.gateway.dicom.relay;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.hash.Hashing;
import io.grpc.Channel;
import io.grpc.Status;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.isolume.gateway.access.AuditTrail;
import org.isolume.gateway.dicomio.Keywords;
import org.isolume.v1.Caller;

/**
 * Audits searches and retrievals, before their answers are passed on. An event has the names of a
 * search's keys but never their values, and a digest in place of a Study Instance UID.
 */
public final class RelayAudit {
  private static final int MAX_KEYS = 10;
  private static final int DIGEST_DIGITS = 16;

  private final AuditTrail trail;

  /** A viewer asks for a study's frames one by one, and an event for each would bury the rest. */
  private final Cache<List<Object>, Boolean> lately =
      CacheBuilder.newBuilder().expireAfterWrite(Duration.ofMinutes(1)).maximumSize(10_000).build();

  public RelayAudit(Channel centralQa) {
    trail = new AuditTrail(centralQa);
  }

  /** The subject of an event: these studies, and the keys that were given a value. */
  public static String subject(Collection<String> studies, Collection<String> keys) {
    String named =
        keys.stream()
            .map(key -> key.matches("\\p{XDigit}{8}") || Keywords.isKnown(key) ? key : "other")
            .distinct()
            .sorted()
            .limit(MAX_KEYS)
            .collect(Collectors.joining(","));
    String digests =
        studies.stream()
            .distinct()
            .limit(MAX_KEYS)
            .map(
                uid ->
                    Hashing.sha256().hashString(uid, UTF_8).toString().substring(0, DIGEST_DIGITS))
            .collect(Collectors.joining(","));
    return ((digests.isEmpty() ? "" : "study=" + digests)
            + (named.isEmpty() ? "" : " keys=" + named))
        .strip();
  }

  public void record(Caller caller, String action, String subject, Status.Code outcome) {
    trail.record(caller, action, subject, outcome);
  }

  /** As {@link #record}, unless the same was recorded in the last minute. */
  void recordOnceAMinute(Caller caller, String action, String subject, Status.Code outcome) {
    lately
        .asMap()
        .computeIfAbsent(
            List.of(caller, action, subject, outcome),
            key -> {
              record(caller, action, subject, outcome);
              return true;
            });
  }
}
